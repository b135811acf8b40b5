import * as z from 'zod';
import type { NodeRule } from '../../physics/nodes/rule.ts';
import { list, named, pair, section } from './containers.ts';
import { anyNumber, choice, count, notNegative, part, positive, text } from './values.ts';

const nodeName = text('the name of a node');

const edge = section({
  name: text('a name').describe('In formulas it stands for the number of the edge.'),
  from: nodeName,
  to: nodeName,
  length: positive,
  cells: count,
});

const rule = z.union([
  choice(
    ['channels', 'roads'],
    [
      [
        /^(wall|outflow|inflow|state|exact)$/i,
        'A node of one edge is a boundary: give its condition under "boundaries".',
      ],
    ],
  ),
  part<NodeRule>('fluxes'),
]);

const wholeNode = section({
  type: rule.optional().describe('Default: channels for shallow water, and roads for traffic.'),
  shares: named(notNegative, '{ upper: 0.7, lower: 0.3 }').optional().describe('Of the cars, per road that leaves.'),
  priorities: named(positive, '{ upper: 0.2, lower: 0.8 }').optional().describe('Per road that arrives.'),
  at: pair(anyNumber, 'a point, [x, y]').optional().describe('Where it is drawn.'),
});

export type NodeSection = z.output<typeof wholeNode>;

export const network = section({
  edges: list(edge, 'a list of edges', 1),
  nodes: named(z.union([rule.transform((type): NodeSection => ({ type })), wholeNode]), '{ A: channels }').optional(),
});

export type NetworkSection = z.output<typeof network>;
