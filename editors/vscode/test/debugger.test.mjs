// Drives `tapir dap` with VS Code's own test client.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { DebugClient } from "@vscode/debugadapter-testsupport";

/** @typedef {import("@vscode/debugprotocol").DebugProtocol.SourceBreakpoint} SourceBreakpoint */
/** @typedef {import("node:test").TestContext} TestContext */

const root = fileURLToPath(new URL("../../..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "tapir-dap-"));
after(() => rmSync(scratch, { recursive: true }));

/**
 * @param {string} main
 * @returns {string} the program
 */
function build(main) {
  const program = join(scratch, `${main.replace(/\W/g, "")}.exe`);
  execFileSync("go", ["build", "-o", program, main], { cwd: root });
  return program;
}

const tapir = process.env.TAPIR ?? build("./cmd/tapir");

/**
 * @param {Record<string, string>} files
 * @returns {string} a new folder that holds them
 */
function folderOf(files) {
  const folder = mkdtempSync(join(scratch, "game-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

const bat = `property hp: int;
global trail: list<fix2>;
global seen: map<string, int>;
fn flap(height: int) -> int {
    var lift = height * 2;
    return lift;
}
event fn on_hit(damage: int) {
    hp -= damage;
}
loop {
    var lift = flap(frame());
    trail = [fix2(to_fix(lift), 1)];
    seen["lift"] = lift;
    wait 5;
}
`;

const hunter = `wait 12;
entity(7, 1).send("on_hit", 2);
add_shared("score", 1);
say "shot";
wait 20;
say "left", 6 / shared("score");
quit();
`;

/**
 * @param {number} bats
 * @returns {{program: string, bat: string, hunter: string}}
 */
function cave(bats) {
  const program = folderOf({
    "game.toml": 'scene = "cave"\n[shared]\nscore = 0\n',
    "scenes/cave.toml": `[[entity]]\nprefab = "bat"\ncount = ${bats}\n[[entity]]\nprefab = "hunter"\n`,
    "prefabs/bat.toml": 'script = "bat"\n[properties]\nhp = 9\n',
    "prefabs/hunter.toml": 'script = "hunter"\n',
    "scripts/bat.tapir": bat,
    "scripts/hunter.tapir": hunter,
    "scripts/shot_test.tapir": 'wait 15;\nassert(shared("score") == 2);\n',
  });
  return { program, bat: join(program, "scripts", "bat.tapir"), hunter: join(program, "scripts", "hunter.tapir") };
}

class Session extends DebugClient {
  output = "";
  /** @type {import("@vscode/debugprotocol").DebugProtocol.StoppedEvent["body"]} */
  lastStop = { reason: "" };

  /**
   * @param {TestContext} t
   * @param {number} [port]
   * @returns {Promise<Session>}
   */
  static async open(t, port) {
    const session = new Session(tapir, "dap", "tapir");
    session.defaultTimeout = 60_000;
    session.on("output", (event) => (session.output += event.body.output));
    session.on("stopped", (event) => (session.lastStop = event.body));
    await session.start(port);
    t.after(() => session.stop());
    return session;
  }

  /**
   * Waits for an event with no timer, which would keep Node running.
   * @param {string} name
   * @returns {Promise<any>}
   */
  async waitForEvent(name) {
    return (await once(this, name))[0];
  }

  /**
   * @param {TestContext} t
   * @param {object} launch
   * @returns {Promise<Session>} stopped at the first statement
   */
  static async atEntry(t, launch) {
    const s = await Session.open(t);
    await Promise.all([s.configurationSequence(), s.launch({ headless: true, stopOnEntry: true, ...launch }), s.assertStoppedLocation("entry", {})]);
    return s;
  }

  /**
   * @param {string} command
   * @param {string} reason
   * @param {number} [line]
   * @returns {Promise<void>}
   */
  async move(command, reason, line) {
    await Promise.all([this.assertStoppedLocation(reason, { line }), this.customRequest(command, { threadId: this.lastStop.threadId })]);
  }

  /** @returns {Promise<number>} the exit status */
  async finish() {
    const [exited] = await Promise.all([this.waitForEvent("exited"), this.waitForEvent("terminated"), this.continueRequest({ threadId: 1 })]);
    return exited.body.exitCode;
  }

  /**
   * @param {string} path
   * @param {SourceBreakpoint[]} breakpoints
   * @returns {Promise<void>}
   */
  async breakAt(path, ...breakpoints) {
    const { body } = await this.setBreakpointsRequest({ source: { path }, breakpoints });
    assert.deepEqual(body.breakpoints.map((b) => b.message), breakpoints.map(() => undefined));
  }

  /** @returns {Promise<import("@vscode/debugprotocol").DebugProtocol.StackFrame[]>} */
  async stack() {
    return (await this.stackTraceRequest({ threadId: this.lastStop.threadId ?? 0 })).body.stackFrames;
  }

  /**
   * @param {string} expression
   * @returns {Promise<string>}
   */
  async value(expression) {
    return (await this.evaluateRequest({ expression, frameId: (await this.stack())[0].id, context: "hover" })).body.result;
  }

  /**
   * @param {string} scope
   * @param {string[]} names the variable, and the parts to unfold
   * @returns {Promise<number>}
   */
  async reference(scope, ...names) {
    const { scopes } = (await this.scopesRequest({ frameId: (await this.stack())[0].id })).body;
    let variablesReference = scopes.find((s) => s.name === scope)?.variablesReference ?? 0;
    for (const name of names) {
      const { variables } = (await this.variablesRequest({ variablesReference })).body;
      variablesReference = variables.find((v) => v.name === name)?.variablesReference ?? 0;
    }
    return variablesReference;
  }

  /**
   * @param {string} scope
   * @param {string[]} names
   * @returns {Promise<string>}
   */
  async shown(scope, ...names) {
    const { variables } = (await this.variablesRequest({ variablesReference: await this.reference(scope, ...names) })).body;
    return variables.map((v) => `${v.name}=${v.value}`).join(" ");
  }

  /**
   * @param {string} scope
   * @param {string} name
   * @returns {Promise<void>}
   */
  async watch(scope, name) {
    const { dataId } = (await this.dataBreakpointInfoRequest({ variablesReference: await this.reference(scope), name })).body;
    assert.ok(dataId);
    await this.setDataBreakpointsRequest({ breakpoints: [{ dataId }] });
  }
}

test("one bat of 10,000 is followed in, out and over a wait", async (t) => {
  const [game, s] = [cave(10_000), await Session.open(t)];
  await s.hitBreakpoint({ program: game.program, headless: true }, { path: game.hunter, line: 4 });
  await s.breakAt(game.bat, { line: 12, condition: "me().index == 700" });
  await s.move("continue", "breakpoint", 12);
  const { threads } = (await s.threadsRequest()).body;
  assert.ok(threads.length <= 200);
  assert.deepEqual(threads[0], { id: s.lastStop.threadId, name: "bat (entity 700.1): <top level>" });

  await s.breakAt(game.bat);
  await s.move("stepIn", "step", 5);
  assert.deepEqual((await s.stack()).map((f) => `${f.name}:${f.line}`), ["flap:5", "<top level>:12"]);
  await s.move("stepOut", "step", 13);
  for (const line of [14, 15, 12]) await s.move("next", "step", line);
  assert.equal(s.lastStop.threadId, threads[0].id);
  assert.equal(await s.value("tick"), "20");
  for (const line of [15, 14, 13, 12, 15]) await s.move("stepBack", "step", line);
  assert.equal(await s.value('f"{tick} {me().index}"'), '"10 700"');
});

test("values unfold, expressions change nothing, and a set value does", async (t) => {
  const game = cave(9);
  const s = await Session.atEntry(t, { program: game.program });
  await s.breakAt(game.bat, { line: 15, hitCondition: "19" }, { line: 9, logMessage: "{me().index} loses {damage}" });
  await s.move("continue", "breakpoint", 15);
  assert.equal(await s.shown("Locals"), "lift=20");
  assert.equal(await s.shown("Properties"), "hp=9");
  assert.equal(await s.shown("Globals", "trail", "[0]"), "x=20.0 y=1.0");
  assert.equal(await s.shown("Globals", "seen"), '["lift"]=20');
  assert.equal(await s.value("trail.pop().x + flap(hp)"), "38.0");
  assert.equal(await s.value("trail.len()"), "1");
  await assert.rejects(s.value('create("bat", fix2(0, 0))'), /could change the game/);

  await s.setVariableRequest({ variablesReference: await s.reference("Shared"), name: "score", value: "-1" });
  await s.move("continue", "exception", 6);
  assert.equal((await s.exceptionInfoRequest({ threadId: 1 })).body.exceptionId, "divide_by_zero");
  await s.move("stepBack", "step", 6);
  await s.setVariableRequest({ variablesReference: await s.reference("Shared"), name: "score", value: "3" });
  assert.equal(await s.finish(), 0);
  assert.match(s.output, /^shot\n7 loses 2\nleft 2\n/);
});

test("data breakpoints work both ways, and nothing happens twice", async (t) => {
  const game = cave(9);
  const s = await Session.atEntry(t, { program: game.program });
  await s.breakAt(game.bat, { line: 12, condition: "me().index == 7 && tick == 25" });
  await s.move("continue", "breakpoint", 12);
  await s.breakAt(game.bat);
  await s.watch("Properties", "hp");
  await s.move("reverseContinue", "data breakpoint", 9);
  assert.equal(await s.value("hp"), "9");
  await s.move("reverseContinue", "entry");
  assert.match(s.output, /reaches back to tick 0/);
  await s.move("continue", "data breakpoint", 9);
  assert.equal(await s.value("hp"), "7");
  await s.finish();
  const plain = execFileSync(tapir, ["play", game.program, "--headless"], { encoding: "utf8", stdio: "pipe" });
  assert.equal(s.output.match(/shot/g)?.length, 1);
  assert.ok(s.output.endsWith(plain.slice(plain.indexOf("frames"))));
});

test("a breakpoint outlasts a reload, and a run can be paused", async (t) => {
  const game = cave(1);
  writeFileSync(game.hunter, "");
  const s = await Session.atEntry(t, { program: game.program });
  await s.breakAt(game.bat, { line: 6 });
  await s.move("continue", "breakpoint", 6);
  writeFileSync(game.bat, `# Edited\n${bat.replace("height * 2", "-1")}`);
  await s.move("continue", "breakpoint", 7);
  assert.equal(await s.value("lift"), "-1");
  await s.breakAt(game.bat);
  await s.continueRequest({ threadId: 1 });
  await s.move("pause", "pause");
  await Promise.all([s.waitForEvent("terminated"), s.terminateRequest()]);
});

test("a replay, a test and the demo can be launched", async (t) => {
  const game = cave(9);
  const replay = join(scratch, "bug.replay");
  execFileSync(tapir, ["play", game.program, "--headless", "--frames", "20", "--record", replay], { stdio: "ignore" });
  const replayed = await Session.atEntry(t, { program: game.program, replay });
  assert.equal(await replayed.finish(), 0);
  assert.match(replayed.output, /frames 20/);

  const tested = await Session.atEntry(t, { program: join(game.program, "scripts", "shot_test.tapir") });
  await tested.move("continue", "exception", 2);
  assert.equal(await tested.finish(), 3);

  const player = join(root, "assets", "scripts", "player.tapir");
  const line = readFileSync(player, "utf8").split("\n").findIndex((text) => text.endsWith(" wait;")) + 1;
  const demo = await Session.atEntry(t, { program: join(root, "assets"), frames: 4000 });
  await demo.breakAt(player, { line, condition: "tick >= 3900" });
  await demo.move("continue", "breakpoint", line);
  await demo.breakAt(player);
  await demo.move("reverseContinue", "entry");
  assert.equal(await demo.value("tick <= 300"), "true");
});

test("one script, with lines from 0, URIs and an unknown request", async (t) => {
  const path = pathToFileURL(join(folderOf({ "a b.tapir": "say 1;\nsay 2;\n" }), "a b.tapir")).href;
  const s = await Session.open(t);
  await s.initializeRequest({ adapterID: "tapir", linesStartAt1: false, columnsStartAt1: false, pathFormat: "uri" });
  await assert.rejects(s.customRequest("fly"), /not supported/);
  await s.customRequest("launch", { program: path });
  await s.breakAt(path, { line: 0 });
  await Promise.all([s.assertStoppedLocation("breakpoint", { path, line: 0, column: 0 }), s.configurationDoneRequest()]);
  assert.equal(await s.finish(), 0);
  assert.equal(s.output, "1\n2\n");
});

test("a Go program is attached to", async (t) => {
  const folder = join(root, "examples", "debugging");
  const host = spawn(build("./examples/debugging"), ["-port", "0"], { cwd: folder });
  t.after(() => host.kill());
  const [said] = await once(host.stdout, "data");
  const s = await Session.open(t, Number(/port (\d+)/.exec(said)?.[1]));
  await s.initializeRequest();
  await s.attachRequest({});
  await Promise.all([s.assertStoppedLocation("breakpoint", { line: 6 }), s.breakAt(join(folder, "dice.tapir"), { line: 6 })]);
  const first = await s.value("total");
  await s.move("continue", "breakpoint", 6);
  await s.move("reverseContinue", "breakpoint", 6);
  assert.equal(await s.value("total"), first);
  await s.disconnectRequest();
  s.stop = async () => {};
});
