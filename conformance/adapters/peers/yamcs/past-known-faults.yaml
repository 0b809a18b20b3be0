# Leaves out what the first run shows to differ, because that hides all that follows an Alert.
# Under ecss a CLCW of another COP is an event, E15, and so can be left out.
edition: ecss
without:
  - lower
  - abort
  - invalid
  - E20
  - AD.accept
  - BD.accept
  - directive.confirm
  - directive.negativeConfirm
  - AD.negativeConfirm
  - AD.reject
  - E15
  - E40
  - S4/E13
  - S4/E19
  - S5/E19
  - S6/E19
