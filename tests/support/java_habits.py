"""Java programs that use each habit, with the edits that follow its advice.

In a program, `§` stands between the classes and the statements, and `say` is `System.out.println`.
"""

from collections.abc import Mapping
from typing import NamedTuple


class Case(NamedTuple):
    construct: str
    java: str
    edits: Mapping = {}
    """The replacements that do what the message says. Without any, the fixes are applied."""
    instead: str | None = None
    """The lines that Fickle prints, joined by `/`, if the advice loses something that Java prints."""


COUNTER = "class C { int n; int next() { n++; return n; } C self() { n++; return this; } } § C c = new C(); "
PETS = "class Pet { } class Dog extends Pet { int legs = 4; } "
JOB = "class Job extends Thread { public void run() { say(1); } } § Job t = new Job(); "
NAMED = 'class A { public String toString() { return "a"; } } § A a = new A(); '
DOOR = 'class Door implements AutoCloseable { public void close() { say("shut"); } } § '
RETHROW = "catch (RuntimeException x) { CLEAN throw x; }"
EACH = "`for (T x : a)`"
LITERAL = "an array written as `{1, 2}`"
MATRIX = "`new T[a][b]`"
COMPOUND = "`*=`, `/=` or `%=`"

CASES = [
    Case("`System.out.println`", '§ say(); say(1 + 2 + "a" + 1 + 2); Object o = null; say(o); say(1 < 2);'),
    Case("`System.out.println`", NAMED + 'say("is " + a);', instead="is A"),
    Case("`System.out.println`", '§ Exception e = new Exception("a"); say(e);', instead="Exception"),
    Case("`import`", "import java.util.List; § say(1);"),
    Case("`package`", "package PACKAGE; § say(1);"),
    Case("`final`", "final class A { final int n = 2; } § final A a = new A(); say(a.n);"),
    Case("an annotation such as `@Override`", "class A { @Deprecated int n; } § say(new A().n);"),
    Case("`protected`", "class A { protected int n = 1; } § say(new A().n);"),
    Case(EACH, "§ int[] a = {1, 2, 3}; for (int x : a) { if (x == 1) continue; a = null; say(x); }"),
    Case(EACH, COUNTER + "for (int x : new int[c.next() + 1]) say(x); say(c.n);"),
    Case(
        EACH,
        "§ int[] a = {0, 1}; for (int x : a) try { say(1 / x); } catch (Exception e) { say(9); } say(7);",
    ),
    Case(
        EACH,
        "class A { int[] b, a; void k(int[] a) { } void drop() { a = null; }"
        " void m() { a = new int[2]; for (var x : a) { drop(); say(x); } } } § new A().m();",
    ),
    Case(
        EACH,
        PETS + "class K { Dog[] dogs; void m() { dogs = new Dog[1]; for (Pet p : dogs) say(p == null); } }"
        " § new K().m();",
    ),
    Case(
        "a `,` between the steps of a `for`",
        "§ for (int i = 0, j = 5; i < j; i++, j--) { if (i == 1) continue; say(j); }",
    ),
    Case(LITERAL, COUNTER + "int[] a = {c.next(), c.next(),}; say(a[0] - a[1]); say(a.length);"),
    Case(LITERAL, "§ int[] a = {1}, b = {2, a[0]}, c = null, d = {}; say(b[1] + b[0] + d.length);"),
    Case(LITERAL, "§ if (true) { } for (int[] a = {1}, b = {2}; a[0] < 3; a[0]++) say(b[0]);"),
    Case(LITERAL, "§ boolean[][] b = {{false}, {true, false}}; say(b[0][0]); say(b[1][1]);"),
    Case(MATRIX, COUNTER + "int[][] g = new int[c.next() + 1][c.next()]; say(g[1].length); say(c.n);"),
    Case(MATRIX, "§ boolean[][] g = new boolean[2][2]; g[0][0] = 1 > 2; say(g[1][1]);"),
    Case(MATRIX, "§ var g = new int[2][3]; g[0][2] = 1; say(g[1][2] + g[1].length);"),
    Case(
        "`c ? a : b`", COUNTER + "say(1 + (c.n > 0 ? c.next() : 2) * 3); say(c.n == 0 ? 1 : c.n > 0 ? 2 : 3);"
    ),
    Case("`c ? a : b`", "§ int returned = 2; int n = returned > 1 ? 3 : 4 + 5; say(n);"),
    Case("`++i`", "§ int i = 0; int[] a = {5, 6}; ++a[i++]; say(a[0] + ++i * 2); if (i > 0) ++i; say(i);"),
    Case("a `+` sign before a value", "§ int i = +2; say(i + +i); say(i - +i); say(i++ +i); say(+-i);"),
    Case(COMPOUND, "§ int x = 7; x *= 1 + 2; x /= 2 * 2; x %= 3; say(x); x = 65536; x *= x; say(x);"),
    Case(COMPOUND, "§ int[] a = {1, 3}; int i = 0; if (i == 0)a[a[i]] *= i = 2; say(a[1]);"),
    Case(
        COMPOUND,
        COUNTER + "c.self().n *= 5; say(c.n);",
        {"c.self().n *= 5": "C d = c.self(); d.n = d.n * (5)"},
    ),
    Case("`+=` on a `String`", '§ String s = "a"; s += 1 + 2; s += 1 < 2; say(s);'),
    Case("`equals`", '§ String s = "a"; say(!s.equals("a" + 1)); say("is " + s.equals("a"));'),
    Case("`equals` on an object", "class A { } § A a = new A(); say(new A().equals(a));"),
    Case(
        "`equals` on an object",
        "class A { } § A a = null; try { say(a.equals(a)); } catch (Exception e) { say(0); }",
        instead="true",
    ),
    Case("`int a[]`", "§ int a[] = new int[1]; int[] b[] = new int[2][]; say(a.length + b.length);"),
    Case("`int a[]`", "§ int a[], n; n = 1; say(n);", {"int a[], n;": "int[] a; int n;"}),
    Case("a `;` after a method", "class A { void k() { }; int m() { return 1; }; } § say(new A().m());"),
    Case("a loop whose body is `;`", COUNTER + "while (c.next() < 3); say(c.n);"),
    Case("`assert c : m`", '§ int n = 1; assert n > 0 : "n is " + n; say(n);'),
    Case(
        "a number such as `0x10` or `1_000`",
        "§ int i = 1; say(i-0xFFFFFFFF); say(0x80000000); say(0b11 + 1_000 + 0_17);",
    ),
    Case(
        "an exception with no message",
        "class E extends Exception { } § try { throw new E(); } catch (E e) { say(1); }",
    ),
    Case("an exception with no message", '§ say("is " + new Exception().getMessage());', instead="is "),
    Case(
        "a cast to `char`",
        "§ for (int i = 0; i < 2; i++) say((char)('A' + i));",
        {"for": 'String[] letters = {"A", "B"}; for', "(char)('A' + i)": "letters[i]"},
    ),
    Case(
        "a cast to a number",
        "§ say((byte) 200); say((double) 1 / 2);",
        {"(byte)": "", "(double)": ""},
        "200/0",
    ),
    Case(
        "a cast",
        PETS + "§ Pet p = new Dog(); say(((Dog) p).legs);",
        {"say(((Dog) p)": "if (p instanceof Dog) say(p"},
    ),
    Case(
        "a cast",
        PETS + "§ Pet p = new Pet(); try { say(((Dog) p).legs); } catch (Exception e) { say(0); } say(1);",
        {"say(((Dog) p)": "if (p instanceof Dog) say(p"},
        "1",
    ),
    *[
        Case(
            construct,
            "interface S { int n(); } class A implements S { public int n() { return 1; } }"
            " § S s = new A(); say(s.n());",
            {"interface S {": "abstract class S { abstract", "implements": "extends"},
        )
        for construct in ("`interface`", "`implements`")
    ],
    Case("`enum`", "enum E { A, B } § say(E.B);", {"enum E { A, B }": "", "E.B": "1"}, "1"),
    Case(
        "a nested class",
        "class A { int n = 3; class B { int m() { return n; } } int k() { return new B().m(); } }"
        " § say(new A().k());",
        {
            "class B { int m() { return n; } }": "",
            "§": "class B { A a; B(A a) { this.a = a; } int m() { return a.n; } } §",
            "new B()": "new B(this)",
        },
    ),
    Case(
        "a class name such as `Outer.Inner`",
        "class A { static class B { int n; } } § A.B b = new A.B(); say(b.n);",
        {"static class B { int n; } }": "} class B { int n; }", "A.B": "B"},
    ),
    Case(
        "an anonymous class",
        "class A { int m() { return 0; } } § int k = 2; A a = new A() { int m() { return k; } }; say(a.m());",
        {
            "new A() { int m() { return k; } }": "new B(k)",
            "§": "class B extends A { int k; B(int k) { this.k = k; } int m() { return k; } } §",
        },
    ),
    Case(
        "`switch`",
        COUNTER + "while (c.n < 3) { switch (c.next()) { case 1: say(1); case 2: say(2); break;"
        " default: say(3); } }",
        {
            "switch (c.next()) { case 1:": "int k = c.next(); if (k == 1) {",
            "case 2:": "say(2); } else if (k == 2) {",
            "break; default:": "} else {",
        },
    ),
    Case(
        "a lambda",
        "interface F { int m(int x); } § int k = 2; F f = x -> x * k; say(f.m(3));",
        {
            "interface F { int m(int x); }": "class F { int k; F(int n) { k = n; } int m(int x) { x * k } }",
            "x -> x * k": "new F(k)",
        },
    ),
    Case(
        "`do`",
        "§ int i = 0; do { i++; if (i > 1) continue; say(i); } while (i < 0 || i < 3); say(i);",
        {"do": "for (boolean again = true; again; again = i < 0 || i < 3)", "while (i < 0 || i < 3);": ""},
    ),
    Case(
        "`finally`",
        "class A { int n; int m(int d) { try { return n / d; } finally { n++; } } } § A a = new A();"
        " say(a.m(1)); try { a.m(0); } catch (Exception e) { say(a.n); }",
        {"return n / d;": "int r = n / d; n++; return r;", "finally { n++; }": RETHROW, "CLEAN": "n++;"},
    ),
    Case(
        "`try (…)`",
        DOOR + "int z = 0; try (Door d = new Door()) { say(1 / z); } catch (Exception e) { say(2); }",
        {
            "implements AutoCloseable": "",
            "(Door d = new Door()) { say(1 / z); }": "{ Door d = new Door(); try { say(1 / z); } "
            + RETHROW
            + " d.close(); }",
            "CLEAN": "d.close();",
        },
    ),
    Case(
        "a computed field initialiser",
        "class A { int n = 2 * 3; A() { say(n); } } § new A();",
        {" = 2 * 3; A() {": "; A() { n = 2 * 3;"},
    ),
    Case(
        "`x instanceof C c`",
        PETS + "§ Pet[] a = {new Dog()}; if (a[0] instanceof Dog d) say(d.legs);",
        {"if (a[0] instanceof Dog d)": "Pet d = a[0]; if (d instanceof Dog)"},
    ),
    Case(
        "`record`",
        "record P(int x) { } § say(new P(1).x()); say(new P(1));",
        {"record P(int x) {": "class P { int v; P(int x) { v = x; } int x() { return v; }"},
        "1/P",
    ),
    Case(
        "a `catch` of several classes",
        "§ int z = 0; try { say(1 / z); } catch (NullPointerException | ArithmeticException e) { say(2); }",
        {" | ": " e) { say(2); } catch ("},
    ),
    Case("an operator on bits", "§ say(3 << 2); say(-3 >> 1);", {"<< 2": "* 4", ">> 1": "/ 2"}, "12/-1"),
    Case("`~x`", "§ int x = -2147483648; say(~x); x = 5; say(2 * ~x);", {"~x": "(-1 - x)"}),
    Case(
        "`T... items`",
        "class A { int m(int... a) { return a.length; } } § say(new A().m(4, 5));",
        {"...": "[]", "4, 5": "new int[] {4, 5}"},
    ),
    Case(
        "`this(…)`",
        "class A { A(int n) { say(n); } A() { this(1); say(2); } } § new A();",
        {"new A()": "A.make()", "A() { this(1); say(2);": "static A make() { A a = new A(1); say(2); a"},
    ),
    Case(
        "a label",
        "§ top: for (int i = 0; i < 2; i++) { while (true) { if (i == 0) continue top; break; } say(i); }",
        {
            "top: ": "",
            "while": "boolean skip = false; while",
            "continue top;": "{ skip = true; break; }",
            "say(i)": "if (skip) continue; say(i)",
        },
    ),
    Case(
        "a static field",
        "class A { static int n; } § A.n++; A.n++; say(A.n);",
        {"static": "", "§": "§ A a = new A();", "A.n": "a.n"},
    ),
    Case(
        "a `static final` constant",
        "class A { static final int[] N = new int[1]; } § A.N[0] = 1; say(A.N[0]);",
        {"final int[] N = new int[1];": "int[] n() { return new int[1]; }", "A.N": "A.n()"},
        "0",
    ),
    Case(
        "a generic collection",
        "import java.util.*; § List<String> a = new ArrayList<>(); say(a.size());",
        {
            "List<String> a = new ArrayList<>()": "String[] a = new String[9]; int n = 0",
            "a.size()": "n",
        },
    ),
    Case(
        "a generic type",
        'class B<T> { T item; } § B<String> b = new B<>(); b.item = "a"; say(b.item);',
        {"<T> { T": " { String", "<String>": "", "<>": ""},
    ),
    Case(
        "a `static` block",
        "class A { static { say(1); } } § say(2); new A();",
        {"static { say(1); }": "", "§": "§ say(1);"},
        "1/2",
    ),
    Case("a name with its package", '§ java.lang.String s = "a"; say(s);', {"java.lang.": ""}),
    Case(
        "`printStackTrace`",
        '§ Exception e = new Exception("a"); e.printStackTrace();',
        {"e.printStackTrace()": "print(e.getMessage())"},
        "a",
    ),
    Case("`double` or `float`", "§ double d = 1; say(d / 2);", {"double": "int"}, "0"),
    Case("a number with a fraction", "§ say(1.5);", {"1.5": "150"}, "150"),
    Case("`long`, `short` or `byte`", "§ long n = 65536; say(n * n);", {"long": "int"}, "0"),
    Case("a number such as `1L`", "§ say(65536L * 65536);", {"6L": "6"}, "0"),
    Case("`char`", "§ char c = 65; say(c + 1);", {"char c = 65": 'String c = "A"'}, "A1"),
    Case("a character such as `'a'`", "§ say('A'); say('A' + 1);", {"'A' +": "65 +", "'A'": '"A"'}),
    Case("`Thread.sleep`", "§ Thread.sleep(1); if (1 > 2) Thread.sleep(1); say(1);"),
    Case("`t.start()`", JOB + "t.start();"),
    Case("`t.join()`", JOB + "t.start(); t.join(); say(2);", {"t.join()": "join()"}),
    Case(
        "`implements`", "class Job implements Runnable { public void run() { say(1); } } § new Job().run();"
    ),
    Case(
        "`InterruptedException`",
        "§ try { Thread.sleep(1); } catch (InterruptedException e) { say(0); } say(1);",
        {"try { Thread.sleep(1); } catch (InterruptedException e) { say(0); }": ""},
    ),
    Case("`Thread` or `Runnable`", JOB + "t.start();", {"extends Thread": "", "t.start()": "spawn(t.run())"}),
    Case(
        "`synchronized`",
        "class A { synchronized void m() { synchronized (this) { say(1); } } } § new A().m();",
    ),
    Case("`volatile`", "class A { volatile int n = 1; } § say(new A().n);"),
    Case(
        "`System.out.println` beside a method `print`",
        "class A { void print() { say(1); } } § new A().print();",
        {"print()": "show()"},
    ),
    Case(
        "`System.out.print`, `printf` or `System.err`",
        '§ System.out.printf("%3d%n", 1);',
        {'System.out.printf("%3d%n", 1)': 'print("" + 1)'},
        "1",
    ),
    Case(
        "a collection class",
        "import java.util.*; § Stack s = new Stack(); s.push(4); say(s.pop());",
        {
            "Stack s = new Stack()": "int[] s = new int[9]; int count = 0",
            "s.push(4)": "s[count++] = 4",
            "s.pop()": "s[count -= 1]",
        },
    ),
    Case(
        "`StringBuilder`",
        '§ StringBuilder a = new StringBuilder("x"); var b = a; a.append(1); say(a); say(b);',
        {'StringBuilder a = new StringBuilder("x")': 'String a = "x"', "a.append(1)": "a = a + 1"},
        "x1/x",
    ),
    Case("`new String`", '§ say(new String("a") == "a");', {'new String("a")': '"a"'}, "true"),
    Case("`null` for a `String`", '§ String s = null; say(s + "a");', {"null": '""'}, "a"),
    Case(
        "`toString` that no class declares",
        '§ Exception e = new Exception("a"); say(e.toString());',
        {"say(e.toString())": 'print("" + e)'},
        "Exception",
    ),
    Case(
        "`Integer.MAX_VALUE` or `Integer.MIN_VALUE`",
        "§ say(Integer.MAX_VALUE + 1); say(Integer.MIN_VALUE / -1);",
        {"Integer.MAX_VALUE": "2147483647", "Integer.MIN_VALUE": "-2147483648"},
    ),
    Case("a wrapper class", "class A { Integer n; } § say(new A().n);", {"Integer": "int"}, "0"),
    Case(
        "a library exception",
        "§ int[] a = new int[0]; try { a[0] = 1; } catch (ArrayIndexOutOfBoundsException e) { say(1); }",
        {"ArrayIndex": "Index"},
    ),
    Case(
        "`Throwable`",
        "§ int z = 0; try { say(1 / z); } catch (Throwable t) { say(2); }",
        {"Throwable": "Exception"},
    ),
    Case("`String.valueOf` or `String.format`", "§ say(String.valueOf(1 + 2));", {"String.valueOf": '"" + '}),
    Case(
        "`getClass`",
        "§ say(new Object().getClass());",
        {"say(new Object().getClass())": 'print("" + new Object())'},
        "Object",
    ),
    Case(
        "a library class such as `Math`",
        "§ say(Math.abs(-2));",
        {"§": "class Math { static int abs(int n) { return n < 0 ? -n : n; } } §"},
    ),
    Case("a method of `String`", '§ String s = ""; say(s.isEmpty());', {"s.isEmpty()": 's == ""'}),
    Case(
        "a `main` method that nothing calls",
        "class App { public static void main(String[] a) { say(1); } } §",
    ),
    Case("a `boolean` that is never set", "class A { boolean on; } § say(new A().on);"),
    Case(
        "a `boolean` that is only set to `true`",
        "class A { boolean on; void m() { on = true; } } § say(new A().on);",
    ),
    Case("`new boolean[n]`", "§ boolean[] b = new boolean[1]; say(b[0]);", {"say": "b[0] = false; say"}),
    Case("`toString`", NAMED + "say(a);", {"say(a)": "say(a.toString())"}),
    Case("a number with a leading zero", "§ say(010); say(007);"),
]

WITHOUT_CASE = {
    "`wait` or `notify`": "What Java prints depends on its schedule.",
    "`Scanner` or `System.in`": "What Java prints depends on its input.",
    "a class for files, networks or databases": "What Java prints depends on the world outside the program.",
    "`System.exit`": "It would end the one JVM that runs all the cases.",
    "a method that ends in an assignment": "Java does not compile a method that lacks its `return`.",
}
