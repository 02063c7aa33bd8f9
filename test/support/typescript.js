import { register } from "node:module";

// For source-lines.js.
process.setSourceMapsEnabled(true);
register("./typescript-hooks.js", import.meta.url);
