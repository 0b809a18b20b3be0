import { writeFile } from "../base/files.js";
import { generatedFiles } from "./generated.js";

for (const [file, text] of await generatedFiles()) writeFile(file, text);
