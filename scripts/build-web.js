// Bundles the workbench: one flat folder of static files that name each other by relative URLs.
import { build } from "esbuild";
import { readFile } from "node:fs/promises";

/** An import that ends in `?text` gives the file as it is written, even if it is JSON. */
const importText = {
  name: "import-text",
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]examples[\\/]/ }, async ({ path, suffix }) =>
      suffix === "?text" ? { contents: await readFile(path), loader: "text" } : undefined,
    );
  },
};

export function buildWeb(root) {
  return build({
    absWorkingDir: root,
    entryPoints: {
      index: "web/index.html",
      icon: "web/icon.svg",
      style: "web/styles/index.css",
      main: "web/main.tsx",
      worker: "web/worker/main.ts",
    },
    outdir: "dist/web",
    loader: { ".html": "copy", ".svg": "copy" },
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    platform: "browser",
    target: "es2022",
    write: false,
    metafile: true,
    plugins: [importText],
  });
}
