# With retransmission turned off, FarmEngine makes its whole window positive.
with: [specialWindows]
parameters:
  positiveWidth: { min: 1, max: 255, step: 1 }
  negativeWidth: [0]
  # Every frame for a higher VCID is lost in decoding, which would hide the window's own fault.
  vcid: { min: 0, max: 31, step: 1 }
