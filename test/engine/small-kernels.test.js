import { expect, test } from "vitest";
import * as kernels from "../../src/engine/search/kernels.js";
import { KERNEL_CODE } from "../../src/engine/search/small-binary.generated.js";
import * as smallKernels from "../../src/engine/search/small-kernels.js";

test("the browser's code for the kernel gives the very same bytes", () => {
  expect(Buffer.compare(smallKernels.binaryBuild(), kernels.binaryBuild())).toBe(0);
});

test("that code is ASCII, with nothing that a string or a script element needs escaped", () => {
  expect(KERNEL_CODE.match(/[^!-~]|["'`\\$<]/)).toBeNull();
});
