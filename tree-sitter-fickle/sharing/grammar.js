/**
 * @file The three cores of Solmi's "Meccanismi di condivisione"
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

// The keywords of all three cores are accepted everywhere, and so are statements between entities:
// the checker has better words for those mistakes. Nodes are named as in the Fickle grammar.
module.exports = grammar({
  name: 'sharing',

  word: ($) => $.identifier,

  extras: ($) => [/[\s\u00A0\u202F\uFEFF]/, $.comment],

  reserved: {
    global: (_) => [
      'class', 'clone', 'delegated', 'delegates', 'embedded', 'embeds', 'extends', 'new', 'null',
      'object', 'self', 'shared', 'static', 'super', 'this',
    ],
  },

  inline: ($) => [$._statement, $._path, $._entity_name],

  rules: {
    source_file: ($) => seq(
      repeat(choice($.class_declaration, seq($._statement, ';'), ';')),
      optional($._statement),
    ),

    class_declaration: ($) => seq(
      field('head', choice('class', 'object')),
      field('name', $._entity_name),
      optional(seq(field('link', choice('extends', 'delegates', 'embeds')), field('parent', $._entity_name))),
      field('body', $.class_body),
    ),

    class_body: ($) => seq(
      '{',
      repeat(choice($.method_declaration, seq($.field_declaration, ';'), ';')),
      optional($.field_declaration),
      '}',
    ),

    field_declaration: ($) => seq(
      optional(field('marker', choice('static', 'shared'))),
      field('type', $._entity_name),
      field('name', $.identifier),
    ),

    method_declaration: ($) => seq(
      field('name', $.identifier), alias($.arguments, $.parameters), field('body', $.block),
    ),

    block: ($) => seq('{', repeat(choice(seq($._statement, ';'), ';')), optional($._statement), '}'),

    _statement: ($) => choice($.assignment, $.invocation, $.super_call, $.overridden_call),

    assignment: ($) => seq(
      field('left', $._path), '=', field('right', choice($.creation, $.receiver, $.null, $._path)),
    ),

    invocation: ($) => seq(field('path', $._path), $.arguments),

    super_call: ($) => seq(field('keyword', 'super'), '.', field('name', $.identifier), $.arguments),

    overridden_call: ($) => seq(
      field('keyword', choice('delegated', 'embedded')), field('name', $.identifier), $.arguments,
    ),

    arguments: (_) => seq('(', ')'),

    creation: ($) => seq(field('keyword', choice('new', 'clone')), field('type', $._entity_name)),

    receiver: (_) => choice('this', 'self'),

    null: (_) => 'null',

    _path: ($) => choice($.identifier, $.path),

    path: ($) => seq(field('holder', $.identifier), '.', field('name', $.identifier)),

    _entity_name: ($) => alias($.identifier, $.type_identifier),

    identifier: (_) => /[\p{L}_][\p{L}\p{M}\p{Nd}_]*/,

    comment: (_) => token(choice(/\/\/[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
