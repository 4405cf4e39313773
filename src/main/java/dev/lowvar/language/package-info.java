/**
 * The modelling language, for expressions and Stan programs alike: its grammar, syntax tree and
 * type checker. It knows no numbers and no built-in functions of its own. Internal.
 */
package dev.lowvar.language;
