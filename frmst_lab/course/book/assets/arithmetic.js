// Reading a typed answer as Python would: a number, a sum such as (750 - 735) / 10, or several with commas between.

const TOKENS = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|\*\*|(?:np\.|math\.)?sqrt|\S/gi;
const TYPOGRAPHY = { "−": "-", "–": "-", "×": "*", "÷": "/", "^": "**", "√": "sqrt" };
const CLOSERS = { "(": ")", "[": "]" };

// A number, an array, or null for anything else.
function readAnswer(text) {
  const tokens = (text.match(TOKENS) ?? []).map((token) => TYPOGRAPHY[token] ?? token.toLowerCase());
  const take = (...wanted) => wanted.includes(tokens[0]) && tokens.shift();
  const fail = () => {
    throw new SyntaxError(text);
  };
  const number = (value) => (typeof value === "number" ? value : fail());

  function list(closer) {
    const values = [sum()];
    let several = closer === "]";
    while (take(",")) {
      several = true;
      if (tokens[0] !== closer) values.push(sum());
    }
    if (tokens.shift() !== closer) fail();
    return several ? values.map(number) : values[0];
  }

  function sum() {
    let value = product();
    for (let sign; (sign = take("+", "-")); ) value = number(value) + (sign === "+" ? 1 : -1) * number(product());
    return value;
  }

  function product() {
    let value = signed();
    for (let sign; (sign = take("*", "/")); ) value = sign === "*" ? number(value) * number(signed()) : number(value) / number(signed());
    return value;
  }

  function signed() {
    const sign = take("+", "-");
    if (sign) return (sign === "+" ? 1 : -1) * number(signed());
    const base = atom();
    return take("**") ? number(base) ** number(signed()) : base;
  }

  function atom() {
    const token = tokens.shift() ?? fail();
    if (token in CLOSERS) return list(CLOSERS[token]);
    if (token.endsWith("sqrt")) return Math.sqrt(number(atom()));
    return /\d/.test(token) ? Number(token) : fail();
  }

  try {
    return list(undefined);
  } catch {
    return null;
  }
}
