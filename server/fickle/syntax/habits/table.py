"""The table of all habits. Where two claim the same text, the one that begins first wins, and then the upper
row.

The columns of a row are the first fields of `Habit`: the construct, the advice, the cues, the pattern and the
reader. A plain `Habit` does not parse. The functions below make the rows for habits that do.
"""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Detail
from ...source.dialect import Dialect
from . import arrays, idioms, threads
from . import equivalents as eq
from .code import NAME, TARGET, TYPE
from .habit import Habit, Reader, Stage
from .idioms import read_as, report_only

_MODIFIERS = r"(?:\b(?:public|private|protected|static|final|abstract)\s+)*+"
_STATIC_FIELD = rf"\b(?=(?:[a-z]+\s+){{0,2}}static\b){_MODIFIERS}{TYPE}\s*(?:<[^;=(){{}}]*>\s*)?({NAME})"
_DECLARES = rf"(?=\s+(?:{TYPE}\s+{NAME}|{NAME}\s*[<(]))"
_ARGUMENTS = r"<\s*(?:(?:[A-Z?]|(?:int|boolean)\[)(?:[\w\s,.?\[\]]|<[\w\s,.?\[\]<>]*>)*)?>"
_COMPUTED = r'(?!(?:true|false|null)\b)(?=-?[A-Za-z_({!]|-?\d+\s*[-+*/%]|"_*"\s*[+.])'
"""A pattern for the start of a field's initial value that is more than a literal."""
_NO_PRINT = {Dialect.MCL: "`.mcl` has no `print`, so end the main program with the value to show"}
_LOCKS = {
    Dialect.STATEJ: "removing it loses mutual exclusion, so put the shared fields and this code in a "
    "`state class`, whose every call takes the object's lock",
    Dialect.MCL: "remove it, since `.mcl` has no threads",
}
_NO_THREADS = {Dialect.MCL: "`.mcl` has no threads, so call the method directly"}
_Causes = tuple[Code | Detail, ...]
_UNKNOWN = (Code.UNKNOWN_CLASS, Code.UNKNOWN_NAME)
_NO_MEMBER = (Code.UNKNOWN_MEMBER,)
_NO_SYSTEM = (*_UNKNOWN, Detail.OBJECT_CALL_IN_MCL)
_NO_STATE = r"(?<!\xe2\x87\x93)(?<!!!)"
"""A pattern that rules out a name after `⇓` or `!!`, which is a state that the user has yet to declare."""
_COMPARED = (Code.UNKNOWN_NAME, Code.TYPE_MISMATCH)


def _checked(
    construct: str,
    advice: str,
    cues: str,
    pattern: str,
    read: Reader = report_only,
    causes: _Causes = _UNKNOWN,
) -> Habit:
    """Make the row of a habit that parses, but for which the checker reports one of `causes`."""
    return Habit(construct, advice, cues, pattern, read, stage=Stage.CHECKER, causes=causes)


def _names(construct: str, advice: str, names: str, causes: _Causes = _UNKNOWN) -> Habit:
    """Make the row of a habit that is the use of any of these names, which Java has and Fickle does not."""
    return _checked(
        construct, advice, names, rf"{_NO_STATE}\b(?:{'|'.join(names.split())})\b", report_only, causes
    )


def _hint(construct: str, advice: str, cues: str, pattern: str, read: Reader = report_only) -> Habit:
    """Make the row of a habit that is accepted, but does not mean what it does in Java."""
    return Habit(construct, advice, cues, pattern, read, stage=Stage.ACCEPTED)


def _boolean_hint(construct: str, advice: str, pattern: str, read: Reader) -> Habit:
    """Make the row of a hint about a `boolean` that starts as `true`. In StateJ it starts as in Java."""
    return _hint(construct, advice, "boolean", pattern, read)._replace(absent_from=Dialect.STATEJ)


def _type(word: str) -> str:
    """Build the pattern for a declaration that begins with the keyword `word`, up to its `{`."""
    return rf"{_MODIFIERS}\b(?P<word>{word})\s+(?P<name>{NAME})[^{{}};()=]*\{{"


_UNPACK = "remove it, since the files of a project see each other's classes"
_UNPROTECT = "remove it, since a member is public unless it is `private`"
_UNSTATIC = "remove `static` and share one object, or return a constant from a static method"
_ONE_TYPE = "remove `<…>`, and write the class for one type of element"
_WHOLE = "use `int`, counting in a smaller unit such as cents"
_LETTER = 'use a `String`, as in `"a"`'
_TO_ARRAYS = "keep the items in an array with a count, or in linked objects of your own"
_WRAPPERS = "Integer Boolean Long Double Character"
_INPUT = "Scanner BufferedReader InputStreamReader DataInputStream"
_OUTSIDE = (
    "File Files FileReader FileWriter FileInputStream FileOutputStream InputStream OutputStream PrintStream "
    "PrintWriter BufferedWriter DataOutputStream ObjectInputStream ObjectOutputStream Socket ServerSocket "
    "DatagramSocket DatagramPacket InetAddress DriverManager PreparedStatement ResultSet"
)
_LIBRARY = (
    "Math Arrays Objects Random System Optional Date Calendar LocalDate LocalTime LocalDateTime BigInteger "
    "BigDecimal DecimalFormat SimpleDateFormat StringTokenizer Pattern Matcher Comparable Comparator "
    "Collectors"
)
_NUMBERS = "int|long|double|float|char|byte|short"
_BRACKETS = r"(?:\s*\[\s*\])"
_ARRAY_LAST = "put the brackets after the type, as in `int[] a`"
_COLLECTIONS = "ArrayList LinkedList List HashMap TreeMap Map HashSet TreeSet Set ArrayDeque Deque Queue"
_NO_FRACTION = "`/` then drops the fraction, and no decimal point is printed"
_WRAPS = "it then wraps round at another size than in Java"
_NO_CODE = "`+` then joins where Java adds, so calculate with `int` codes, such as 65 for `'A'`"
_UNLISTED = "`print` cannot list them, so write a loop for that"
_NEW_MATRIX = rf"(?P<new>new)\s+(?P<type>{NAME})\s*\["

# fmt: off
PRINTLN = _checked("`System.out.println`", "write `print`", "println",
                   r"\b(System\s*\.\s*out\s*\.\s*println)\s*\((\))?", eq.println,
                   _NO_SYSTEM)._replace(dialects=_NO_PRINT)
HABITS = (
    # These take in a whole field, and with it the habits below.
    Habit("a `static final` constant",
          "return it from a static method, as in `static int max() { return 5; }`",
          "final", rf"\b(?=(?:[a-z]+\s+){{0,2}}final\b){_STATIC_FIELD}(?=\s*[=;,:\[])", idioms.skipped_field)
    .but("each call then computes it again, and makes a new object or array"),
    Habit("a static field", _UNSTATIC, "static", rf"{_STATIC_FIELD}(?=\s*:?=\s*+{_COMPUTED})",
          idioms.skipped_field),
    # These have an equivalent.
    PRINTLN,
    Habit("`import`", _UNPACK, "import", r"\bimport\s+(?:static\s+)?\w+(?: *\. *[\w*]+)+\s*;", eq.removed),
    Habit("`package`", _UNPACK, "package", r"\bpackage\s+\w+(?:\.\w+)+\s*;", eq.removed),
    _checked("`package`", _UNPACK, "package", r"\bpackage\s+\w+\s*;", eq.removed),
    Habit("`final`", "remove it", "final", rf"\bfinal{_DECLARES}", eq.removed),
    Habit("an annotation such as `@Override`", "remove it", "@", r"@[A-Z]\w*(?:\([^()]*\))?", eq.removed),
    Habit("`protected`", _UNPROTECT, "protected", rf"\bprotected(?!\s+{NAME}\s*\(){_DECLARES}", eq.removed),
    _checked("`protected`", _UNPROTECT, "protected", r"\bprotected\b", eq.removed),
    Habit("`for (T x : a)`", "count through the array with an index", "for",
          rf"\bfor\s*(\()\s*(?:final\s+)?({TYPE}|[\w.]+<[^;():]*>)\s+({NAME})({_BRACKETS}*)\s*:(?!=)",
          arrays.for_each),
    Habit("a `,` between the steps of a `for`", "join them with `;` in parentheses, as in `(i++; j--)`",
          "for", r"\bfor\s*\(", eq.for_steps),
    Habit("an array written as `{1, 2}`", "create it with `new`, and assign each element", "[]",
          rf"(?:\bnew\s+(?P<new>{TYPE})|(?:\b{TYPE}|(?P<comma>,))\s*(?P<name>{NAME})"
          r"(?P<more>(?:\s*\[\])*)\s*:?=)\s*\{",
          arrays.array_literal),
    _checked("`new T[a][b]`", "create the rows in a loop", "[", rf"\b{_NEW_MATRIX}", arrays.matrix,
             (Code.TYPE_MISMATCH,)),
    Habit("`new T[a][b]`", "create the rows in a loop", "var",
          rf"var(?<!\wvar)\s+(?P<name>{NAME})\s*:?=\s*(?=[^;]{{0,200}}?\]\s*\[){_NEW_MATRIX}",
          arrays.matrix_in_var, Stage.REFUSED, only_in=Dialect.FICKLE),
    Habit("`c ? a : b`", "write `if c then a else b`", "?", r"\?", eq.conditional),
    Habit("`++i`", "write `i++`, or `(i += 1)` for the new value", "++",
          rf"\+\+(?<![\w\])+]\+\+)[ \t]*(?:({TARGET})(?![(\[])|(?=[A-Za-z_(]))", eq.increment),
    Habit("a `+` sign before a value", "remove it", "+", r"\+(?=[\w(]|-[\w(])", eq.plus_sign),
    Habit("`*=`, `/=` or `%=`", "write it out, as in `x = x * (y)`", "*= /= %=", "[*/%]=",
          eq.compound_assignment),
    _checked("`+=` on a `String`", "write `s = s + (t)`", "+=", r"\+=", eq.compound_assignment,
             (Detail.STRING_IN_PLUS_ASSIGNMENT,)),
    _checked("`equals`", "write `==`, which compares strings by their text", "equals", r"\.equals\s*\(",
             eq.equals, (Detail.MEMBER_OF_STRING,)),
    _checked("`equals` on an object", "write `==`, which tests for the same object", "equals",
             r"\.equals\s*\(", eq.object_equals, (*_NO_MEMBER, Code.TYPE_MISMATCH)),
    Habit("`int a[]`", _ARRAY_LAST, "[",
          rf"\b(?!new\b|return\b)({TYPE})\s+{NAME}({_BRACKETS}+)(?=\s*[=;,)])", arrays.brackets_after_name),
    Habit("`int a[]`", _ARRAY_LAST, "[", rf",\s*{NAME}({_BRACKETS}+)(?=\s*[=;,])",
          arrays.later_brackets_after_name),
    Habit("a `;` after a method", "remove it", "};", r"(?<=\});", eq.semicolon_after_method),
    # An empty body reads as an effect.
    _checked("a `;` after a method", "remove it", "};", rf"\b{NAME}\s*\([^()]*\)\s*\{{\s*\}};",
             eq.semicolon_after_empty_method, (Detail.METHOD_WITHOUT_BODY,)),
    Habit("a loop whose body is `;`", "write `{ }`", "while for", r"\b(?:while|for)\s*\(", eq.empty_loop),
    Habit("`assert c : m`", "keep the message as a comment", "assert", r"\bassert\b", eq.assert_message),
    Habit("a number such as `0x10` or `1_000`", "write it in plain decimal digits", "0x 0X 0b 0B _",
          r"\b(?:0[xX][\da-fA-F][\da-fA-F_]*|0[bB][01][01_]*|\d+_[\d_]*\d)\b", eq.number),
    _checked("an exception with no message", 'give it a message, if only `""`', "Exception super (",
             r"\b(?:new\s+\w*Exception|super)\s*\(\s*\)"
             rf"|\bclass\s+(?P<class>{NAME})\s+extends\s+\w*Exception\s*\{{",
             eq.exception_without_message, (Detail.EXCEPTION_ARGUMENT_COUNT,)),
    # These have an idiom.
    Habit("a cast to `char`",
          "keep the letters in an array of strings, and write `letters[i]` for `(char) ('A' + i)`", "char",
          r"\(\s*char\s*\)(?=[ \t]*[\w('+-])", idioms.cast),
    Habit("a cast to a number", "remove it, since every number is an `int`", "(",
          rf"\(\s*(?:{_NUMBERS})\s*\)(?=[ \t]*[\w('+-])", idioms.cast)
    .but("the arithmetic then has 32 bits and no fractions, and nothing is cut to a `byte` or `short`"),
    Habit("a cast",
          "declare the method in the superclass and override it, or test a variable with `instanceof`",
          "(", rf"\(\s*(?:{_NUMBERS}|[A-Z]\w*(?:\.[A-Z]\w*)?)(?:\[\])*\s*\)"
          r"(?=[ \t]*(?!(?:then|else|instanceof)\b)[\w(\"'])", idioms.cast)
    .but("an object of the wrong class then throws no exception"),
    Habit("`interface`", "write an `abstract class` with `abstract` methods", "interface",
          _type("interface"), idioms.skipped_type),
    Habit("`implements`", "write `extends`, with one abstract class", "implements",
          rf"\bimplements\s+{NAME}[\w\s,.<>]*?(?=\s*\{{)", idioms.implements),
    Habit("`enum`", "use `int` values, or a `root class` with a `state class` for each constant", "enum",
          _type("enum"), idioms.skipped_type,
          dialects={Dialect.STATEJ: "use `int` values, or a `state class` with a `state` for each constant, "
                                    "but neither prints as the constant's name"})
    .but("an `int` prints as a number, and not as the constant's name"),
    Habit("a nested class",
          "move it to the top level, without `static` or `private`, and pass it any outer object that it "
          "uses",
          "class",
          _type("class"), idioms.skipped_type),
    Habit("a class name such as `Outer.Inner`", "declare the class at the top level, and name it alone", ".",
          rf"\b[A-Z]\w*\.(?=[A-Z]\w* +{NAME} *[=;:,)])|(?<=\bnew )[A-Z]\w*\.(?=[A-Z]\w*\()", read_as("")),
    Habit("an anonymous class",
          "declare a subclass at the top level, and pass it the variables that it uses",
          "new",
          r"\b(new\s+[A-Z]\w*)\s*\([^()]*\)\s*\{", idioms.anonymous_class),
    Habit("`switch`",
          "copy the value to a local, and test that with `if` and `else if`; repeat the statements that a "
          "case falls through to, and drop the `break`s, which would leave a loop",
          "switch", r"\b(switch)\s*\(", idioms.switch),
    Habit("a lambda",
          "declare a class with that method and a field for each variable that it uses, and pass an object "
          "of it",
          "-> ::",
          r"->(?<!-->)|::(?=\w)", idioms.lambda_arrow),
    Habit("`do`",
          "write `for (boolean again = true; again; again = condition) { … }`",
          "do", r"\bdo\b", idioms.do_while),
    Habit("`finally`",
          "put its statements on every way out: after the `try`, in an outer `catch` that throws again, and"
          " before each `break`, `continue` or `return`, whose value goes in a local first",
          "finally", r"\bfinally(?=\s*\{)", idioms.finally_block),
    Habit("`try (…)`",
          "declare the variable first in the `try` block, and close it on every way out of that block, in "
          "an inner `catch` that throws again too",
          "try",
          rf"\btry\s*\((?=\s*{TYPE}\s+{NAME}\s*=)", idioms.try_with_resources),
    Habit("a computed field initialiser",
          "declare the field alone, and assign it in the constructor, before all but `super(…)`",
          "=",
          rf"(?:[\w\]>\x80-\xff]\s+|,\s*){TYPE}\s*(:?=)\s*+{_COMPUTED}", idioms.computed_field),
    Habit("`x instanceof C c`",
          "test a local, and leave out the new name, since the local itself is a `C` where the test holds",
          "instanceof", rf"\binstanceof\s+{NAME}(\s+({NAME}))(?=\s*(?:\)|&&))", idioms.pattern_variable),
    Habit("`record`",
          "write a class with those fields, a constructor, and a method that returns each field",
          "record",
          rf"{_MODIFIERS}\b(?P<word>record)\s+(?P<name>[A-Z]\w*)\s*\([^()]*\)[^{{}};()=]*\{{",
          idioms.skipped_type).but("`==` and `print` then ignore the fields"),
    Habit("a `catch` of several classes", "write one `catch` for each", "|",
          r"(?:\|\s*[A-Z]\w*\s*)+(?=\s\w+\s*\)\s*\{)", read_as("")),
    Habit("an operator on bits", "use `*`, `/` and `%` on numbers, and `&&`, `||` and `!=` on truth values",
          "<< >> & | ^", r"(?:(?<=[\w)\]])|(?<=[\w)\]]\s))(?:<<|>>>?|[&|^])=?(?=\s?[\w(~!-])",
          read_as("+"))
    .but("`/` and `%` differ from `>>` and `&` below zero, and `&&` and `||` may skip their right side"),
    Habit("`~x`", "write `(-1 - x)`", "~", r"~(?=[\w(-])", read_as("-")),
    Habit("`T... items`",
          "take an array, as in `T[] items`, and create one at each call",
          "...", r"(?<=\w)\.\.\.(?=\s*\w+\s*\))",
          read_as("[]")),
    Habit("`this(…)`",
          "keep one constructor, and turn each other one into a static method that creates the object",
          "this(", r"\bthis(?=\()",
          read_as("super")),
    Habit("a label",
          "set a `boolean` before a plain `break`, and test it straight after the inner loop",
          "break continue",
          rf"\b(?!default){NAME}:(?=\s*(?:for|while)\b)|(?:(?<=\bbreak )|(?<=\bcontinue )){NAME}(?=;)",
          idioms.label),
    _checked("a static field", _UNSTATIC, "static",
             rf"\bstatic\s+(?:\w+\s+){{0,3}}?{TYPE}\s*({NAME})(?=\s*[=;,:\[])", idioms.declaration,
             (Code.BAD_MODIFIER,)),
    Habit("a generic collection", _TO_ARRAYS, _COLLECTIONS,
          rf"\b(?:{_COLLECTIONS.replace(' ', '|')})\s*({_ARGUMENTS})", idioms.generics).but(_UNLISTED),
    Habit("a generic type", _ONE_TYPE, "<",
          rf"\b(?:[A-Z]\w*|static|public|private)\s*({_ARGUMENTS})", idioms.generics),
    # A local with no value reads as two comparisons.
    _checked("a generic collection", _TO_ARRAYS, _COLLECTIONS,
             rf"\b(?:{_COLLECTIONS.replace(' ', '|')})<\w+>\s*({NAME})\s*;", idioms.declaration, _COMPARED)
    .but(_UNLISTED),
    _checked("a generic type", _ONE_TYPE, "<", rf"\b[A-Z]\w*<[A-Z]\w*>\s*({NAME})\s*;", idioms.declaration,
             _COMPARED),
    Habit("a `static` block",
          "make its statements the first ones after the classes",
          "static", r"\b(static)\s*\{",
          idioms.static_block).but("they then run at the start, and not when the class is first used"),
    Habit("a name with its package", "write the class's name alone", "java.", r"\bjava\.(?:[a-z]+\.)+",
          read_as("")),
    _names("`printStackTrace`", "write `print(e.getMessage())`", "printStackTrace",
           _NO_MEMBER)._replace(dialects=_NO_PRINT).but("that shows no calls, and goes to standard output"),
    _names("`double` or `float`", _WHOLE, "double float").but(_NO_FRACTION),
    Habit("a number with a fraction", _WHOLE, ". e E f F d D",
          r"(?:\b\d+\.\d+|(?<![\w)\]])\.\d+|\b\d+(?=[eEfFdD]))(?:[eE]-?\d+)?[fFdD]?\b", read_as("0"))
    .but(_NO_FRACTION),
    _names("`long`, `short` or `byte`", "use `int`, which has 32 bits", "long short byte").but(_WRAPS),
    Habit("a number such as `1L`", "use an `int`, which has 32 bits", "L", r"\b\d[\d_]*L\b", read_as("0"))
    .but(_WRAPS),
    _names("`char`", _LETTER, "char").but(_NO_CODE),
    Habit("a character such as `'a'`", _LETTER, "'", r"'_+'", read_as('""')).but(_NO_CODE),
    _checked("`Thread.sleep`", "remove it, since `fickle explore` tries every schedule", "sleep",
             r"\bThread\s*\.\s*sleep\s*\(", threads.sleep)
    .but("nothing then gives the other threads time to go first")
    ._replace(dialects={Dialect.MCL: _LOCKS[Dialect.MCL]}),
    _checked("`t.start()`", "write `spawn(t.run())`, where `t` is a local", "start",
             r"\.\s*(start)\s*\(\s*\)", threads.start, _NO_MEMBER)
    ._replace(dialects={Dialect.STATEJ: "write `spawn(t)`", **_NO_THREADS}),
    _checked("`t.join()`", "write `join()` in the main program", "join", r"\.\s*(join)\s*\(\s*\)",
             threads.thread_method, _NO_MEMBER)
    .but("that waits for all the other threads, and not for `t` alone")._replace(dialects=_NO_THREADS),
    _names("`Thread` or `Runnable`",
           "write `spawn(worker.run())` for `start()`, and `join()` in the main program "
           "to wait for all threads",
           "Thread Runnable")._replace(
        dialects={Dialect.STATEJ: "give a class a method `run`, write `spawn(worker)` for `start()`, and "
                                  "`join()` in the main program to wait for all threads", **_NO_THREADS}),
    Habit("`synchronized`", "remove it", "synchronized", r"\bsynchronized(?=\s+\w|\s*\()",
          threads.synchronized, dialects=_LOCKS)
    .but("mutual exclusion is then lost, and threads can lose updates; "
         "a `state class` in a `.statej` file gives it"),
    # The parser may see a class's body without its header, so this row rewords the error of the one above.
    _checked("`synchronized`", "remove it, since it is implied: every call of a state class takes the lock",
             "synchronized", r"\bsynchronized(?=\s+\w|\s*\(\s*this\s*\))", threads.implied_lock,
             (Code.SYNTAX_ERROR,))._replace(only_in=Dialect.STATEJ),
    _names("`wait` or `notify`", "loop until the condition holds, and remove `notify`",
           "wait notifyAll notify", (Code.UNKNOWN_MEMBER, Code.UNKNOWN_NAME))._replace(
        dialects={Dialect.STATEJ: "declare the method only in the states where it may run, and calls wait"})
    .but("no lock then keeps the condition true; in `.statej` a call waits for a state, and locks"),
    Habit("`volatile`", "remove it, since every thread sees every write", "volatile",
          rf"\bvolatile{_DECLARES}", eq.removed),
    _checked("`System.out.println` beside a method `print`", "rename that method, and then write `print`",
             "println", r"\bSystem\s*\.\s*out\s*\.\s*println\b",
             causes=_NO_SYSTEM)._replace(dialects=_NO_PRINT),
    _checked("`System.out.print`, `printf` or `System.err`", "build the whole line with `+`, and `print` it",
             "System", r"\bSystem\s*\.\s*(?:out|err)\b", causes=_NO_SYSTEM)._replace(dialects=_NO_PRINT)
    .but("every line then ends in a line break, is not padded, and goes to standard output"),
    _names("a collection class", _TO_ARRAYS, f"{_COLLECTIONS} Stack Vector Iterator Collections")
    .but(_UNLISTED),
    _names("`StringBuilder`", "join strings with `+`", "StringBuilder StringBuffer")
    .but("other variables that held the same builder then miss the change"),
    _checked("`Scanner` or `System.in`", "put the values in the program, which has no input",
             f"{_INPUT} System", rf"\b(?:{_INPUT.replace(' ', '|')}|System\s*\.\s*in)\b"),
    _names("a class for files, networks or databases",
           "declare a class of your own, since a program reaches nothing outside itself", _OUTSIDE),
    _checked("`new String`", "write the string itself", "String", r"\bnew\s+String\s*\(",
             causes=(Detail.VALUE_TYPE_AS_CLASS,))
    .but("`==` then finds it equal to every string with the same text"),
    _checked("`null` for a `String`", 'use `""`, which is how a `String` starts', "null", r"\bnull\b",
             idioms.with_left_operand, (Detail.NULL_AS_STRING,))
    .but("it then prints as nothing, and equals the empty string"),
    _names("`toString` that no class declares", 'write `"" + x`, or declare the method', "toString",
           _NO_MEMBER).but("`+` shows only the name of an object's class"),
    _checked("`Integer.MAX_VALUE` or `Integer.MIN_VALUE`", "write `2147483647` or `-2147483648`", "_VALUE",
             r"\bInteger\.M(?:AX|IN)_VALUE\b"),
    _checked("a wrapper class", "use `int`, `boolean` or `String`", _WRAPPERS,
             rf"\b(?:{_WRAPPERS.replace(' ', '|')})\b(?!\.)")
    .but("none of them can be `null`, and an `int` has 32 bits and no fraction"),
    _names("`InterruptedException`",
           "remove that `catch` with its `try`, or that `throws`, since no thread is ever interrupted",
           "InterruptedException"),
    _names("a library exception",
          "declare a class of that name, or write `IndexOutOfBoundsException` for a bad index",
          "IllegalArgumentException IllegalStateException UnsupportedOperationException IOException "
           "NumberFormatException NoSuchElementException "
           "ArrayIndexOutOfBoundsException ClassCastException EmptyStackException FileNotFoundException "
           "InputMismatchException").but("only your own `throw` statements throw a class that you declare"),
    _names("`Throwable`", "write `Exception`", "Throwable")
    .but("that does not catch a failed `assert` or a recursion that is too deep"),
    _checked("`String.valueOf` or `String.format`", 'join the values to a string, as in `"" + (n)`',
             "valueOf format", r"\bString\s*\.\s*(?:valueOf|format)\b")
    .but("nothing is then padded or rounded"),
    _checked("`System.exit`", "let the program reach its end, or throw a `RuntimeException`", "exit",
             r"\bSystem\s*\.\s*exit\b")
    .but("a `catch` can stop the exception, and you cannot choose the exit status"),
    _names("`getClass`", 'test with `instanceof`, or write `"" + x` for the name of the class of `x`',
           "getClass", _NO_MEMBER)._replace(
        dialects={Dialect.STATEJ: 'write `"" + x` for the name of the class of `x`'})
    .but("`instanceof` holds for subclasses too, and the name comes without the word `class`"),
    _names("a library class such as `Math`", "write the class or method that you need yourself",
           f"{_LIBRARY} {_WRAPPERS}"),
    _checked("a method of `String`", "use `+` and `==`, or keep the letters in an array", ".",
             rf"\.\s*{NAME}", causes=(Detail.MEMBER_OF_STRING,)),
    # These are accepted.
    _hint("a `main` method that nothing calls", "call it from a statement after the classes", "main",
          r"\bstatic\s+void\s+(main)\s*\(([^()]*)\)\s*(throws)?", eq.uncalled_main),
    _boolean_hint("a `boolean` that is never set", "write `= false`, since it starts as `true`",
                  rf"boolean\s+({NAME})\s*;", eq.unset_boolean),
    _boolean_hint("a `boolean` that is only set to `true`", "write `= false`, since it starts as `true`",
                  rf"boolean\s+({NAME})\s*;", eq.boolean_only_set_true),
    _boolean_hint("`new boolean[n]`", "set each element to `false`, since they start as `true`",
                  r"\bnew\s+boolean(?=\s*\[)", eq.unset_booleans),
    _hint("`toString`", "call it yourself, since `print` and `+` show only the class's name", "toString",
          r"(?<=String )toString(?=\s*\(\s*\)\s*\{)"),
    _hint("a number with a leading zero", "write Java's octal value in decimal, since `010` is ten here",
          "00 01 02 03 04 05 06 07", r"0(?<![\w.]0)0*[1-7][0-7]+\b", eq.number),
    _hint("a method that ends in an assignment", "add a `return`, or it returns the assigned value", "=",
          rf"[;{{}}]\s*+({TARGET}\s*+=)(?!=)[^;{{}}]*+;\s*+(?=\}})", eq.last_assignment),
)
# fmt: on
