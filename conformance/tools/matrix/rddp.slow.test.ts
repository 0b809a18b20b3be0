import { testMatrixOf } from "./testing/roles.js";

testMatrixOf(/rddp/);
