import { rmSync } from "node:fs";
import { buildSync } from "esbuild";

buildSync({
  entryPoints: ["conformance/explorer/page/main.ts"],
  bundle: true,
  minify: true,
  outfile: "dist/conformance/explorer/bundle.js",
});

// Node takes longer to find and link several hundred modules than most commands take to run.
rmSync("dist/conformance/cli/chunks", { recursive: true, force: true });
buildSync({
  entryPoints: ["conformance/cli/main.ts"],
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  minifyWhitespace: true,
  // These are CommonJS, or carry WebAssembly.
  external: ["commander", "cross-spawn", "@viz-js/viz"],
  outdir: "dist/conformance/cli",
  chunkNames: "chunks/[name]-[hash]",
});
