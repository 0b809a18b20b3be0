import { Command } from "commander";
import { writeFile } from "../../base/files.js";
import { explorerPage } from "../../explorer/build.js";
import { printable } from "../../report/escape.js";
import { print } from "../output.js";
import { loadReport } from "../save.js";

async function run(reports: string[], { out }: { out: string }): Promise<void> {
  const file = /\.html?$/i.test(out) ? out : `${out.replace(/\/$/, "")}/index.html`;
  writeFile(file, await explorerPage(reports.map(loadReport)));
  print([printable(`Wrote ${file}. Open it in a browser.`)]);
}

export const exploreCommand: Command = new Command("explore")
  .description("write the state-table explorer as one static page")
  .argument("[reports...]", "reports whose findings the page should offer")
  .option("--out <file>", "an .html file, or a folder for index.html", "linkproof-explorer.html")
  .action(run);
