/**
 * @file Fickle, with the additions of StateJ and MCL
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

const PREC = { OR: 1, AND: 2, EQUALITY: 3, ORDER: 4, SUM: 5, PRODUCT: 6, UNARY: 7, POSTFIX: 8 };

// Whether a statement needs a `;` after it depends on its last token, and `; else` continues an
// `if`. To decide both with one token of lookahead, each construct that ends in another statement
// or expression exists once for each way to end: in `;`, in `}`, or in anything else ("open").
// Aliases give the three one name in the tree.
const ENDINGS = ['open', 'brace', 'semicolon'];

const commaSeparated = (rule) => seq(rule, repeat(seq(',', rule)));
const assign = choice(':=', '=');
const arrow = choice('⇓', '↓', '!!');

/** `rule`, which is complete in itself, as it ends in the given way. */
const ended = (rule, ending) => (ending === 'semicolon' ? seq(rule, ';') : rule);

function rulesEndingIn(ending) {
  const own = ($, name) => alias($[`_${name}_${ending}`], $[name]);
  const expression = ($) => $[`_expression_${ending}`];
  const statement = ($) => $[`_statement_${ending}`];
  const last = ($, name, rule) => field(name, rule($));
  const canEndInWord = ending !== 'brace';
  const when = (condition, ...rules) => (condition ? rules : []);

  return {
    [`_statement_${ending}`]: ($) => prec.right(choice(
      expression($),
      own($, 'local_declaration'),
      own($, 'while_statement'),
      own($, 'for_statement'),
      own($, 'return_statement'),
      own($, 'throw_statement'),
      own($, 'assert_statement'),
      ...when(canEndInWord, ended($.break_statement, ending), ended($.continue_statement, ending)),
      ...when(ending !== 'open', ended($.block, ending), ended($.try_statement, ending)),
    )),

    [`_expression_${ending}`]: ($) => prec.right(choice(
      own($, 'if_expression'),
      own($, 'assignment'),
      ...when(canEndInWord, ended($._operand, ending)),
    )),

    [`_if_expression_${ending}`]: ($) => prec.right(seq(
      $._if_head,
      choice(
        last($, 'consequence', statement),
        seq(field('consequence', $._statement), 'else', last($, 'alternative', statement)),
      ),
    )),

    [`_assignment_${ending}`]: ($) => seq(
      field('left', $._target),
      field('operator', choice(assign, '+=', '-=')),
      last($, 'right', expression),
    ),

    [`_local_declaration_${ending}`]: ($) => seq(
      field('type', choice($._type, $._state_as_type)),
      repeat($._leading_declarator),
      own($, 'declarator'),
    ),

    [`_declarator_${ending}`]: ($) => prec.right(choice(
      seq(field('name', $._local_name), assign, last($, 'value', expression)),
      ...when(canEndInWord, ended(field('name', $._local_name), ending)),
    )),

    [`_while_statement_${ending}`]: ($) => seq(
      'while', '(', field('condition', $._expression), ')', last($, 'body', statement),
    ),

    [`_for_statement_${ending}`]: ($) => seq($._for_head, last($, 'body', statement)),

    [`_return_statement_${ending}`]: ($) => prec.right(choice(
      seq('return', expression($)),
      ...when(canEndInWord, ended('return', ending)),
    )),

    [`_throw_statement_${ending}`]: ($) => seq('throw', expression($)),

    [`_assert_statement_${ending}`]: ($) => seq('assert', expression($)),
  };
}

module.exports = grammar({
  name: 'fickle',

  word: ($) => $.identifier,

  extras: ($) => [/[\s\u00A0\u202F\uFEFF]/, $.comment],

  reserved: {
    global: (_) => [
      'abstract', 'assert', 'bool', 'boolean', 'break', 'catch', 'class', 'continue', 'else',
      'extends', 'false', 'for', 'if', 'int', 'new', 'null', 'private', 'public', 'return',
      'spawn', 'static', 'super', 'then', 'this', 'throw', 'throws', 'true', 'try', 'void', 'while',
    ],
  },

  supertypes: ($) => [$._member, $._type, $._operand],

  inline: ($) => [
    $._parameters_and_effect, $._statement, $._expression, $._name, $._local_name, $._class_name, $._target,
    $._sequence,
  ],

  conflicts: ($) => [
    // `A[] x` or `a[i]`
    [$._type, $._operand],
    // `state instanceof;` or `state instanceof A`
    [$._state_as_type, $._operand],
    // `new A[n][]` or `new A[n][i]`
    [$.new_array],
    // `m() { A }` is an effect or a body
    [$.root_set, $._operand],
    // In `m() { } A⇓B`, only the next token tells a promise from the result of another method
    [$.root_set, $.block],
    // `if (a) -b` or `if (a) - b > 0 then`
    [$._if_head, $._operand],
  ],

  rules: {
    source_file: ($) => seq(
      repeat(choice($.class_declaration, $._statement_semicolon, $._statement_brace, ';')),
      optional($._statement_open),
      // Matches nothing, but makes a lone quote a token. Otherwise the lexer skips the rest of a line
      // whose string is not closed, braces too, and editors miscolour the classes below.
      optional(seq(/[^\s\S]/, '"')),
    ),

    // Declarations

    class_declaration: ($) => seq(
      repeat(choice('public', 'abstract')),
      optional(field('kind', choice('root', 'state'))),
      'class',
      field('name', alias($.identifier, $.type_identifier)),
      optional(seq('extends', field('superclass', alias($.identifier, $.type_identifier)))),
      field('body', $.class_body),
    ),

    class_body: ($) => seq('{', repeat($._member), '}'),

    _member: ($) => choice(
      $.field_declaration,
      $.method_declaration,
      $.constructor_declaration,
      $.state_declaration,
    ),

    modifiers: (_) => repeat1(choice('public', 'private', 'abstract', 'static')),

    field_declaration: ($) => seq(
      optional($.modifiers),
      field('type', choice($._type, $.metatype)),
      commaSeparated(alias($._field_declarator, $.declarator)),
      ';',
    ),

    _field_declarator: ($) => seq(
      field('name', $.identifier),
      optional(seq(assign, field('value', choice(
        $.integer, alias($._negative_integer, $.unary_expression), $.string, $.true, $.false, $.null,
      )))),
    ),

    _negative_integer: ($) => seq(field('operator', '-'), field('operand', $.integer)),

    method_declaration: ($) => seq(
      optional($.modifiers),
      field('type', choice($._type, $.metatype, $.state_type)),
      field('name', $.identifier),
      $._parameters_and_effect,
      optional(commaSeparated(field('promise', $.promise))),
      optional($.throws),
      choice(field('body', $.block), ';'),
    ),

    constructor_declaration: ($) => seq(
      optional($.modifiers),
      field('name', $._class_name),
      $._parameters_and_effect,
      optional($.throws),
      field('body', $.block),
    ),

    _parameters_and_effect: ($) => seq(
      field('parameters', $.parameters),
      optional(field('effect', choice($.root_set, $.effect_pair))),
    ),

    promise: ($) => seq(
      optional(field('subject', $._name)),
      field('operator', arrow),
      field('target', $._class_name),
      optional(seq('else', field('otherwise', $._class_name))),
    ),

    state_declaration: ($) => seq(
      'state',
      field('name', alias($.identifier, $.type_identifier)),
      optional(field('attributes', $.parameters)),
      field('body', $.state_body),
    ),

    state_body: ($) => seq('{', repeat($.method_declaration), '}'),

    parameters: ($) => seq('(', optional(commaSeparated($.parameter)), ')'),

    parameter: ($) => seq(
      field('type', choice($._type, $.metatype, $.state_type)), field('name', $.identifier),
    ),

    effect_pair: ($) => seq(
      choice('⟨', '<', '\u2329', '\u3008'),
      field('reclassifies', $.root_set),
      ',',
      field('receives', $.root_set),
      choice('⟩', '>', '\u232A', '\u3009'),
    ),

    root_set: ($) => seq('{', optional(commaSeparated($._class_name)), '}'),

    throws: ($) => seq('throws', commaSeparated($._class_name)),

    // Types

    _type: ($) => choice($.primitive_type, $._class_name, alias('root', $.type_identifier), $.array_type),

    state_type: ($) => seq(field('type', $._type), field('operator', arrow), field('state', $._class_name)),

    _state_as_type: ($) => alias('state', $.type_identifier),

    primitive_type: (_) => choice('bool', 'boolean', 'int', 'void'),

    metatype: (_) => 'class',

    array_type: ($) => seq(field('element', $._type), '[', ']'),

    _class_name: ($) => choice(alias($.identifier, $.type_identifier), alias('instanceof', $.type_identifier)),

    // Statements

    _sequence: ($) => choice(
      seq(repeat1(choice($._statement_semicolon, $._statement_brace, ';')), optional($._statement_open)),
      $._statement_open,
    ),

    _statement: ($) => choice($._statement_open, $._statement_brace, $._statement_semicolon),

    _expression: ($) => choice($._expression_open, $._expression_brace),

    ...Object.assign({}, ...ENDINGS.map(rulesEndingIn)),

    _leading_declarator: ($) => prec(1, seq(
      choice(alias($._declarator_open, $.declarator), alias($._declarator_brace, $.declarator)), ',',
    )),

    block: ($) => seq('{', optional($._sequence), '}'),

    _if_head: ($) => seq('if', choice(
      field('condition', $.parenthesized),
      seq(field('condition', $._expression), 'then'),
    )),

    _for_head: ($) => seq(
      'for',
      '(',
      choice(field('initializer', $._statement_semicolon), ';'),
      choice(field('condition', $._expression_semicolon), ';'),
      optional(field('update', $._expression)),
      ')',
    ),

    try_statement: ($) => seq('try', field('body', $.block), repeat1($.catch_clause)),

    catch_clause: ($) => seq(
      'catch', '(', field('type', $._class_name), field('name', $.identifier), ')', field('body', $.block),
    ),

    break_statement: (_) => 'break',

    continue_statement: (_) => 'continue',

    // Expressions

    _operand: ($) => choice(
      $._name,
      $.this,
      $.integer,
      $.string,
      $.true,
      $.false,
      $.null,
      $.parenthesized,
      $.binary_expression,
      $.instanceof_expression,
      $.unary_expression,
      $.update_expression,
      $.field_access,
      $.index_expression,
      $.call,
      $.super_call,
      $.reclassification,
      $.new_object,
      $.new_array,
      $.spawn_expression,
    ),

    // `root` and `state` are keywords only before `class`, and `state` at the start of a member.
    _name: ($) => choice($._local_name, alias(choice('root', 'state'), $.identifier)),

    // `instanceof` is the operator only between an operand and a name. `var x := e` is a declaration like
    // any other, since only the checker knows whether there is a class called `var`.
    _local_name: ($) => choice($.identifier, alias('instanceof', $.identifier)),

    _target: ($) => choice($._name, $.field_access, $.index_expression),

    parenthesized: ($) => seq('(', optional($._sequence), ')'),

    binary_expression: ($) => choice(...[
      [PREC.OR, '||'],
      [PREC.AND, '&&'],
      [PREC.EQUALITY, choice('==', '!=')],
      [PREC.ORDER, choice('<', '<=', '>', '>=')],
      [PREC.SUM, choice('+', '-')],
      [PREC.PRODUCT, choice('*', '/', '%')],
    ].map(([precedence, operator]) => prec.left(precedence, seq(
      field('left', $._operand), field('operator', operator), field('right', $._operand),
    )))),

    instanceof_expression: ($) => prec.left(PREC.ORDER, seq(
      field('operand', $._operand), 'instanceof', field('type', $._class_name),
    )),

    unary_expression: ($) => prec(PREC.UNARY, seq(
      field('operator', choice('!', '-')), field('operand', $._operand),
    )),

    update_expression: ($) => prec(PREC.POSTFIX, seq(
      field('operand', $._target), field('operator', choice('++', '--')),
    )),

    field_access: ($) => prec(PREC.POSTFIX, seq(
      field('receiver', $._operand), '.', field('name', $.identifier),
    )),

    index_expression: ($) => prec(PREC.POSTFIX, seq(
      field('array', $._operand), '[', field('index', $._expression), ']',
    )),

    call: ($) => prec(PREC.POSTFIX, seq(
      choice(
        seq(field('receiver', $._operand), '.', field('name', $.identifier)),
        field('name', $._name),
      ),
      field('arguments', $.arguments),
    )),

    super_call: ($) => seq(
      'super', optional(seq('.', field('name', $.identifier))), field('arguments', $.arguments),
    ),

    arguments: ($) => seq('(', optional(commaSeparated($._expression)), ')'),

    // With arguments, this is a StateJ transition.
    reclassification: ($) => prec.right(seq(
      $.this,
      field('operator', arrow),
      field('target', $._class_name),
      optional(field('arguments', $.arguments)),
    )),

    new_object: ($) => prec.right(seq(
      'new', field('type', $._class_name), optional(field('arguments', $.arguments)),
    )),

    new_array: ($) => seq(
      'new',
      field('element', choice($.primitive_type, $._class_name)),
      repeat($.dimension),
      '[', field('size', $._expression), ']',
      repeat($.dimension),
    ),

    dimension: (_) => seq('[', ']'),

    spawn_expression: ($) => seq('spawn', field('body', $.parenthesized)),

    // Tokens

    this: (_) => 'this',
    true: (_) => 'true',
    false: (_) => 'false',
    null: (_) => 'null',

    integer: (_) => /[0-9]+/,

    string: (_) => token(seq('"', repeat(choice(/[^"\\\r\n]/, /\\[^\r\n]/)), '"')),

    identifier: (_) => /[\p{L}_][\p{L}\p{M}\p{Nd}_]*/,

    comment: (_) => token(choice(/\/\/[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
