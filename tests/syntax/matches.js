// Reads a JSON list of cases, each [pattern, flags, texts], and prints for each text the groups of every match, as
// byte offsets. A pattern that is refused, or that backtracks for long, gives null.
const vm = require('vm');

const cases = JSON.parse(require('fs').readFileSync(process.argv[2], 'utf8'));

function groupsOf(regex, text) {
  const bytes = (index) => Buffer.byteLength(text.slice(0, index));
  return [...text.matchAll(regex)].map((match) => match.indices.map((span) => (span ? span.map(bytes) : [-1, -1])));
}

const script = new vm.Script('work()');
console.log(JSON.stringify(cases.map(([pattern, flags, texts]) => {
  try {
    const regex = new RegExp(pattern, flags + 'gd');
    globalThis.work = () => texts.map((text) => groupsOf(regex, text));
    return script.runInThisContext({timeout: 500});
  } catch {
    return null;
  }
})));
