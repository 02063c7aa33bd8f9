// Tests that get a fresh browser profile each, and fail on any outside request or error in the console.
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test as plainTest } from "vitest";
import { browserPath, launch, startUi } from "./support.js";

/** Only a test that is about to fail waits this long. */
const PATIENCE = 40_000;

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE, interval: 25 });

/** What a user does and sees. */
export function userOf(page) {
  const button = (name) => page.getByRole("button", { name, exact: typeof name === "string" });
  const cell = (line, column) => page.locator(`[aria-rowindex="${line}"] [aria-colindex="${column + 1}"]`);
  const region = (name) => page.getByRole("region", { name, exact: true });
  const user = {
    page,
    button,
    cell,
    region,
    click: (name) => button(name).click(),
    /** A view answers unasked only after a quick solve, which a busy machine may not manage. */
    async tab(name) {
      await page.getByRole("tab", { name }).click();
      const start = page.locator(".answers:has(.empty) > .form").getByRole("button");
      if ((await start.count()) > 0) await start.click();
    },
    sees: (text) => page.getByText(text).filter({ visible: true }).first().waitFor(),
    items: (name) => page.getByRole("list", { name, exact: true }).locator("> li"),
    saved: () => page.getByText("Saved", { exact: true }).waitFor(),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    async example(title) {
      await button(new RegExp(`^${title}`)).click();
      await region("Model").waitFor();
    },
    /** Each file is a path, or a name and its contents. */
    async open(files, by = "Open a file") {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), user.click(by)]);
      const given = ([name, contents]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
      await chooser.setFiles(files.map((file) => (typeof file === "string" ? file : given(file))));
    },
    /** Each file is a name and its text. */
    drop: (files) =>
      page.evaluate((given) => {
        const dataTransfer = new DataTransfer();
        for (const [name, text] of given) dataTransfer.items.add(new File([text], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      }, files),
    async write(line, column, text) {
      await cell(line, column).click();
      await page.keyboard.type(`${text}\n`);
    },
    async paste(text) {
      await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
      await user.press("ControlOrMeta+V");
    },
    async hasOptimum(objective) {
      const summary = async () => (await region("Summary").locator(".verdict, strong").allTextContents()).join(" ");
      await eventually(async () => (await summary()).replaceAll("\u202f", "")).toBe(`Optimal ${objective}`);
    },
    chosenLines: () =>
      page.getByRole("rowheader", { name: "chosen" }).evaluateAll((all) => all.map((one) => Number(one.textContent))),
    async download(menu, group, item) {
      await user.click(menu);
      const entry = page.getByRole("group", { name: group }).getByRole("menuitem", { name: item });
      const [file] = await Promise.all([page.waitForEvent("download"), entry.click()]);
      return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
    },
    result: async () => JSON.parse((await user.download("Export", "Result", "JSON")).bytes),
  };
  return user;
}

/** Gives `test`, whose body gets `user`, at the start page, and `visit`, to go anywhere with any settings. */
export function browserTests() {
  if (!browserPath && !process.env.CI) {
    console.warn("The workbench's tests are skipped: there is no chromium on PATH, and OTSEV_CHROMIUM names none.");
    return plainTest.skip;
  }
  let browser, ui;
  beforeAll(async () => {
    browser = await launch();
    ui = await startUi(["--port", "0", "--no-open"]);
  }, 2 * PATIENCE);
  afterAll(() => Promise.all([browser?.close(), ui?.stop()]), PATIENCE);

  return plainTest.extend({
    // eslint-disable-next-line no-empty-pattern
    async visit({}, use) {
      const [contexts, faults] = [[], []];
      await use(async ({ url = ui.url, before, ...settings } = {}) => {
        const permissions = ["clipboard-read", "clipboard-write"];
        const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, permissions, ...settings });
        contexts.push(context);
        context.setDefaultTimeout(PATIENCE);
        const home = new URL(".", url).href;
        context.on("request", (request) => request.url().startsWith(home) || faults.push(request.url()));
        context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
        context.on("weberror", (error) => faults.push(String(error.error())));
        if (before) await context.addInitScript(before);
        const page = await context.newPage();
        await page.goto(url);
        await page.getByRole("main").waitFor();
        return userOf(page);
      });
      await Promise.all(contexts.map((context) => context.close()));
      expect(faults).toEqual([]);
    },
    user: async ({ visit }, use) => use(await visit()),
  });
}
