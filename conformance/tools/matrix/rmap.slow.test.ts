import { testMatrixOf } from "./testing/roles.js";

testMatrixOf(/^rmap/);
