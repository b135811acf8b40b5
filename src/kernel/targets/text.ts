import type { Cell, Kernel, Node, Statement, Variable } from '../ir.ts';

/** What differs between the two targets that are written as text. */
export interface Dialect {
  type(value: Node | Variable, isConstant: boolean): string;
  expression(node: Node, args: string[]): string;
  /** The address is the sum of one or two terms and the offset. */
  memory(cell: Cell, lanes: number, terms: string[], offset: number): string;
  below(counter: string, limit: string): string;
  prefetch?(address: string, bytes: number): string[];
}

export const OPERATORS: Partial<Record<Node['opcode'], string>> = {
  add: '+',
  sub: '-',
  mul: '*',
  div: '/',
  lt: '<',
  le: '<=',
  gt: '>',
  ge: '>=',
  eq: '==',
  ne: '!=',
};

const nameOf = (node: Node): string => `n${node.id}`;

const termsOf = (address: Node): string[] =>
  (address.opcode === 'add' && address.args.every(({ opcode }) => opcode !== 'constant')
    ? address.args
    : [address]
  ).map(nameOf);

function lines(body: readonly Statement[], dialect: Dialect): string[] {
  const indented = (block: readonly Statement[]): string[] => lines(block, dialect).map((line) => `  ${line}`);
  const valueOf = (node: Node): string => {
    if (node.opcode === 'read') return `v${node.detail[0]}`;
    if (node.opcode === 'load') return dialect.memory(node.cell, node.lanes, termsOf(node.args[0]), node.detail[0]);
    return dialect.expression(node, node.args.map(nameOf));
  };
  return body.flatMap((statement) => {
    switch (statement.type) {
      case 'define':
        return `${dialect.type(statement.node, true)} ${nameOf(statement.node)} = ${valueOf(statement.node)};`;
      case 'assign':
        return `v${statement.variable.id} = ${nameOf(statement.value)};`;
      case 'store': {
        const { cell, address, offset, value } = statement;
        return `${dialect.memory(cell, value.lanes, termsOf(address), offset)} = ${nameOf(value)};`;
      }
      case 'prefetch':
        return dialect.prefetch?.(nameOf(statement.address), statement.bytes) ?? [];
      case 'loop': {
        const counter = `v${statement.counter.id}`;
        const test = dialect.below(counter, nameOf(statement.to));
        const head = `for (${counter} = ${nameOf(statement.from)}; ${test}; ${counter} += ${statement.step}) {`;
        return [head, ...indented(statement.body), '}'];
      }
      case 'if': {
        const otherwise = statement.no.length > 0 ? ['} else {', ...indented(statement.no)] : [];
        return [`if (${nameOf(statement.condition)}) {`, ...indented(statement.yes), ...otherwise, '}'];
      }
    }
  });
}

/** The statements of a kernel, from its declarations to its return. */
export function kernelBody(kernel: Kernel, dialect: Dialect): string {
  const declarations = kernel.variables.map((variable) => `${dialect.type(variable, false)} v${variable.id};`);
  const all = [...declarations, ...lines(kernel.body, dialect), `return v${kernel.result.id};`];
  return all.map((line) => `  ${line}\n`).join('');
}
