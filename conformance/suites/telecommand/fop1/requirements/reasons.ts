export const BINDS_FARM = "It binds whoever builds the CLCW; what FOP-1 must check has a row of its own";
export const BINDS_LOWER = "It binds the lower procedures, whose part the tester plays";
export const UNNAMED_CHANNEL = "An adapter serves one virtual channel, so its signals do not name it";
export const WHOLE_CELL = "Only the result of a whole cell shows from outside";
export const MISSION = "It binds the mission's choice of parameters";
