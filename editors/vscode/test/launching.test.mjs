import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { defaultLaunch } from "../launching.mjs";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const demo = join(root, "assets");

test("F5 finds something to run with no launch.json", () => {
  const [script, ownTest, alone] = [join(demo, "scripts/enemies/a.tapir"), join(demo, "tests/a_test.tapir"), join(root, "a.tapir")];
  assert.equal(defaultLaunch(script, root)?.program, demo);
  assert.equal(defaultLaunch(join(demo, "game.toml"), undefined)?.program, demo);
  assert.equal(defaultLaunch(ownTest, root)?.program, ownTest);
  assert.equal(defaultLaunch(alone, demo)?.program, alone);
  assert.equal(defaultLaunch(undefined, demo)?.program, demo);
  assert.equal(defaultLaunch(join(root, "README.md"), root), undefined);
});
