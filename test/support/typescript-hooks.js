// Node's module hooks for the tests: they let it import the TypeScript sources, compiled as the build compiles them.
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { transform } from "esbuild";

/** These ES modules are not marked as such, and import each other with no endings. */
const isForBundlers = (url) => url?.includes("/jsonc-parser/lib/esm/");

/** A source is imported by the name that it would have as JavaScript. */
export function resolve(specifier, context, next) {
  if (isForBundlers(context.parentURL)) return next(`${specifier}.js`, context);
  if (!/^\..*\.js$/.test(specifier) || context.parentURL.includes("/node_modules/")) return next(specifier, context);
  const source = new URL(specifier.replace(/js$/, "ts"), context.parentURL);
  return existsSync(source) ? { url: source.href, shortCircuit: true } : next(specifier, context);
}

export async function load(url, context, next) {
  if (isForBundlers(url)) return next(url, { ...context, format: "module" });
  if (!url.endsWith(".ts")) return next(url, context);
  const sourcefile = fileURLToPath(url);
  const settings = { sourcefile, loader: "ts", target: "es2022", sourcemap: "inline", sourcesContent: false };
  const { code } = await transform(readFileSync(sourcefile, "utf8"), settings);
  return { format: "module", source: code, shortCircuit: true };
}
