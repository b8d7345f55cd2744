// The package in Node.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { load } from "fst-build";

/** This keeps the module from growing unnoticed. */
const MAX_GZIPPED_MODULE = 375_000;
const MEGABYTE = 1 << 20;

const bytes = readFileSync("finnish.tables");
const finnish = await load(bytes);

/** @param {{ text: string }[]} results */
const texts = (results) => results.map((result) => result.text);

test("the module has not grown", () => {
  const size = gzipSync(readFileSync(new URL(import.meta.resolve("fst-build/runtime.wasm")))).length;
  assert.ok(size <= MAX_GZIPPED_MODULE, `${String(size)} bytes`);
});

test("a reading has its lemma and features", () => {
  const features = { Case: "Ine", Number: "Plur" };
  assert.deepEqual(finnish.analyze("kaduissa"), [{ text: "katu<n><pl><ine>", weight: 0, lemma: "katu", pos: "NOUN", features }]);
  assert.equal(finnish.analyze("kaduissa").isCut, false);
  assert.deepEqual(finnish.analyze("kaduisa"), []);
  assert.deepEqual([finnish.accepts("katu"), finnish.accepts("Katu")], [true, false]);
});

test("an analysis is generated and taken apart", () => {
  assert.deepEqual(texts(finnish.generate("katu<n><pl><ine>")), ["kaduissa"]);
  assert.deepEqual(finnish.parts("katu<n>"), [{ text: "katu", isTag: false }, { text: "<n>", isTag: true }]);
  assert.deepEqual(finnish.members(finnish.analyze("kirjakaupassa")[0]?.text ?? ""), ["kirja", "kauppa"]);
  assert.equal(finnish.describe("olla<v>").pos, "VERB");
  assert.ok(finnish.tags.includes("<ine>"));
});

test("offsets are those of JavaScript's strings", () => {
  assert.deepEqual(finnish.misspellings("😀 talosa"), [{ start: 3, end: 9 }]);
  const text = "\ufeff😀 Pöllö \ud800 on 𝔸 talosa.";
  for (const token of [...finnish.scan(text), ...finnish.tag(text)]) {
    assert.equal(text.slice(token.start, token.end).replace("\ud800", "\ufffd"), token.text);
  }
  const verdicts = finnish.verdicts("😀 kylmä talosa");
  assert.deepEqual(verdicts, [{ start: 3, end: 8, isCorrect: true }, { start: 9, end: 15, isCorrect: false }]);
  assert.deepEqual(finnish.terms("😀 Kaduissa"), [{ text: "katu", start: 3, end: 11, position: 0 }]);
});

test("running text is tagged", () => {
  const [word, stop] = finnish.tag("Kaduissa.");
  assert.deepEqual([word?.lemma, word?.pos, word?.features.Case, stop?.text], ["katu", "NOUN", "Ine", "."]);
  assert.equal(word?.isCut, false);
});

test("spelling is checked, corrected and completed", () => {
  assert.deepEqual([finnish.isCorrect("TALOSSA"), finnish.isCorrect("talosa")], [true, false]);
  assert.deepEqual(texts(finnish.suggest("Kaduisa", 1)), ["Kaduissa"]);
  assert.deepEqual(finnish.suggest("kaduisa", Infinity, 0), []);
  assert.deepEqual(texts(finnish.complete("kaupunk", 1)), ["kaupunki"]);
});

test("a word is inflected by tags or by features", () => {
  assert.deepEqual(texts(finnish.inflect("talo", ["<n>", "<sg>", "<ess>"])), ["talona"]);
  assert.equal(finnish.reinflect("kaduissa", "Case=Ade")[0]?.form, "kaduilla");
  assert.equal(finnish.reinflect("kaduissa", { Number: "Sing" })[0]?.form, "kadussa");
  assert.throws(() => finnish.reinflect("katu", "Case=Inn"), /Case=In/);
});

test("a tag that the grammar lacks is named", () => {
  assert.throws(() => finnish.inflect("talo", ["<n>", "pl"]), { name: "RangeError", message: /no tag `pl`/ });
  assert.throws(() => finnish.paradigm("katu", { keep: ["<in.>"] }), /no tag `<in.>`/);
  assert.throws(() => finnish.paradigm("katu", { exclude: ["<q*"] }), /no tag `<q\*`/);
  assert.deepEqual(finnish.inflect("qqq", ["<n>", "<sg>", "<ess>"]), []);
  assert.equal(finnish.paradigm("katu", { keep: ["<in*"] })[0]?.analysis.includes("<ine>"), true);
});

test("a paradigm is a list or a table", () => {
  const listed = finnish.paradigm("katu", { keep: ["<ine>"], exclude: ["<sg>"], limit: 1 });
  assert.deepEqual([listed[0]?.form, listed.isCut], ["kaduissa", true]);
  const row = finnish.paradigmTables("katu")[0]?.rows.find(({ label }) => label === "Case=Ine");
  assert.deepEqual(row?.cells, [["kadussa"], ["kaduissa"]]);
});

test("a word is cut into segments, if the grammar has them", async () => {
  const segments = finnish.segment("kylissä")[0]?.segments ?? [];
  assert.deepEqual(texts(segments), ["kyl", "i", "ssä"]);
  assert.deepEqual([segments[2]?.start, segments[2]?.end], [4, 7]);
  const english = await load("plural.tables");
  assert.deepEqual([finnish.hasSegments, english.hasSegments], [true, false]);
  assert.throws(() => english.segment("cats"), /segments/);
});

test("an unknown word is guessed", () => {
  assert.ok(finnish.guess("printterissä").some((guess) => guess.lemma === "printteri"));
  assert.equal(finnish.isCorrect("printterissä"), false);
});

test("guessing throws without its option", async () => {
  const english = await load("plural.tables");
  assert.throws(() => english.guess("owls"), /the option `guess`/);
});

test("own words join one grammar and no other", async () => {
  const own = await load(bytes);
  own.addWords([{ word: "latu", like: "katu" }]);
  own.addWords(["Oslo"]);
  assert.throws(() => { own.addWords(["Bergen", { word: "x", like: "qqq" }]); }, /qqq/);
  assert.deepEqual(["laduissa", "OSLO", "Bergen"].map((word) => own.isCorrect(word)), [true, true, false]);
  assert.equal(own.analyze("laduissa")[0]?.lemma, "latu");
  assert.equal(finnish.isCorrect("laduissa"), false);
});

test("tables come from bytes, a path, a URL, a Blob or a Response", async () => {
  const file = new Uint8Array(readFileSync("plural.tables"));
  const padded = new Uint8Array([0, ...file, 0]);
  const url = pathToFileURL("plural.tables");
  for (const source of [file.buffer, padded.subarray(1, -1), "plural.tables", url, url.href, new Blob([file]), new Response(file)]) {
    assert.ok((await load(source)).accepts("cats"));
  }
});

test("files of earlier releases open, or say how to migrate", async () => {
  assert.notEqual((await load("version-3.tables")).tags.length, 0);
  await assert.rejects(load("version-2.tables"), /fstc compile OLD.tables/);
});

test("a file that doesn't load is named", async () => {
  await assert.rejects(load("package.json"), /package.json: .*not a tables file/);
  await assert.rejects(load("node_modules"), /node_modules: EISDIR/);
  await assert.rejects(load(new File(["x"], "chosen.txt")), /chosen.txt: /);
  await assert.rejects(load(bytes, { runtime: "plural.tables" }), /plural.tables: /);
});

test("bad bytes reject with an Error", async () => {
  const flipped = bytes.map((byte, place) => (place === 1000 ? byte ^ 1 : byte));
  await assert.rejects(load(Buffer.from("<html>Not found</html>")), { name: "Error", message: /not a tables file/ });
  await assert.rejects(load(new Uint8Array()), Error);
  await assert.rejects(load(bytes.subarray(0, 500)), /truncated or damaged/);
  await assert.rejects(load(flipped), /truncated or damaged/);
  await assert.rejects(load("missing.tables"), /missing.tables/);
  await assert.rejects(load(new Response("", { status: 404 })), /404/);
  // @ts-expect-error -- a caller without types
  await assert.rejects(load(null), TypeError);
});

test("a wrong argument throws, and does no harm", () => {
  // @ts-expect-error -- a caller without types
  assert.throws(() => finnish.analyze(12), TypeError);
  assert.throws(() => finnish.suggest("talo", -1), RangeError);
  assert.ok(finnish.accepts("talo"));
});

/** The growth of the process over `work`, after a round of it to warm up. @param {() => unknown} work */
async function growth(work) {
  const sizes = [];
  for (let round = 0; round < 2; round += 1) {
    await work();
    globalThis.gc?.();
    sizes.push(process.memoryUsage.rss());
  }
  return (sizes[1] ?? 0) - (sizes[0] ?? 0);
}

test("memory stays level over a million calls", async () => {
  const grown = await growth(() => {
    for (let call = 0; call < 250_000; call += 1) {
      finnish.analyze("kaduissa");
      finnish.misspellings(`talo ${call.toString(26).replace(/\d/g, "ä")}`);
    }
  });
  assert.ok(grown < 8 * MEGABYTE, `${String(grown)} bytes`);
});

test("memory stays level over repeated loads", async () => {
  // Kept, they would take over a megabyte each.
  const grown = await growth(async () => {
    for (let count = 0; count < 500; count += 1) (await load(bytes)).suggest("talosa");
  });
  assert.ok(grown < 100 * MEGABYTE, `${String(grown)} bytes`);
});

test("the manual's examples print what their comments say", () => {
  for (const page of ["README.md", "docs/javascript.md", "integrations/js/README.md"]) {
    const text = readFileSync(`${process.env.ROOT ?? ""}/${page}`, "utf8");
    const code = Array.from(text.matchAll(/```js\n([^]*?)```/g), (block) => block[1]).join("");
    const checked = code.replace(/^(.*); +\/\/ (.*)$/gm, "assert.deepEqual($1, $2);");
    assert.notEqual(checked, code);
    execFileSync(process.execPath, ["--input-type=module"], { input: `import assert from "node:assert/strict";\n${checked}` });
  }
});

test("a word list may end in a line break, and a wrong limit is named", async () => {
  const own = await load(bytes);
  own.addWords("Zork\n".split("\n"));
  assert.ok(own.isCorrect("Zork"));
  assert.throws(() => own.suggest("talosa", -1), /the limit must be/);
});
