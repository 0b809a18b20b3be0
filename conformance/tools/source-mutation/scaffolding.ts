import ts from "typescript";
import { suites } from "../../suites/registry.js";

/** From and to, in characters. */
export type Span = readonly [number, number];

const HOOK = /^(has|(this|fop)\.has|.*\b(faults|with|without)\.has)$/;

const DEFAULTS = new Map([
  ["edition", "ecss"],
  ...suites.flatMap(({ claims }) =>
    Object.entries(claims.readings).map(([name, { values }]) => [name, values[0]] as const),
  ),
]);

/** The value of a test for a seeded fault, the variant, a feature, the edition or a reading, under the defaults. */
function constantIn(node: ts.Node): boolean | undefined {
  if (ts.isParenthesizedExpression(node)) return constantIn(node.expression);
  if (ts.isCallExpression(node)) return HOOK.test(node.expression.getText()) ? false : undefined;
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
    const value = constantIn(node.operand);
    return value === undefined ? undefined : !value;
  }
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node))
    return /(^|\.)variant$/.test(node.getText()) ? false : undefined;
  if (!ts.isBinaryExpression(node)) return undefined;
  const [left, right] = [constantIn(node.left), constantIn(node.right)];
  const operator = node.operatorToken.getText();
  if (operator === "&&") return left === false || right === false ? false : left && right;
  if (operator === "||") return left === true || right === true ? true : left === false ? right : undefined;
  const usual = DEFAULTS.get(node.left.getText().split(".").at(-1) ?? "");
  if (usual === undefined || !ts.isStringLiteral(node.right) || !["===", "!=="].includes(operator))
    return undefined;
  return (node.right.text === usual) === (operator === "===");
}

function refusesRequest(statement: ts.Statement): boolean {
  const only =
    ts.isBlock(statement) && statement.statements.length === 1 ? statement.statements[0] : statement;
  return only !== undefined && ts.isThrowStatement(only);
}

/** The nodes under this one that never run, or whose value never changes. */
function deadIn(node: ts.Node): (ts.Node | undefined)[] {
  if (ts.isThrowStatement(node) || constantIn(node) !== undefined) return [node];
  if (ts.isIfStatement(node) && refusesRequest(node.thenStatement))
    return [node.expression, node.thenStatement];
  if (ts.isIfStatement(node)) {
    const value = constantIn(node.expression);
    return value === undefined ? [] : [value ? node.elseStatement : node.thenStatement];
  }
  if (!ts.isConditionalExpression(node)) return [];
  const value = constantIn(node.condition);
  return value === undefined ? [] : [value ? node.whenFalse : node.whenTrue];
}

/** What is known of a file beyond its text. */
export interface Outline {
  /** Seeded faults, the variant, other editions, features and readings, and checks of the adapter protocol. */
  readonly scaffolding: readonly Span[];
  readonly loopBodies: readonly Span[];
  /** The spans of its expressions, as text. */
  readonly expressions: ReadonlySet<string>;
}

export function outlineOf(text: string): Outline {
  const spanOf = (node: ts.Node): Span => [node.getStart(), node.getEnd()];
  const outline = { scaffolding: [] as Span[], loopBodies: [] as Span[], expressions: new Set<string>() };
  const visit = (node: ts.Node): void => {
    for (const dead of deadIn(node)) if (dead) outline.scaffolding.push(spanOf(dead));
    if (ts.isIterationStatement(node, false)) outline.loopBodies.push(spanOf(node.statement));
    if (ts.isExpression(node)) outline.expressions.add(String(spanOf(node)));
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("plain.ts", text, ts.ScriptTarget.Latest, true));
  return outline;
}
