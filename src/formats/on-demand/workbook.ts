// All that needs the workbook library, which is loaded only when a workbook is met.
export { writeWorkbook } from "../workbook-writer.js";
