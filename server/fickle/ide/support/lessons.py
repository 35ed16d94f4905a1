"""What each keyword means, in two sentences, for a reader who knows Java.

`LESSONS` has a table for each dialect. A key is usually the keyword itself. A key with a space in it, such as
`promise ⇓`, stands for one use of a word or mark that has several, and `features/keywords.py` tells those
uses apart.
"""

from ...source.dialect import Dialect

_CORE = {
    "abstract": "An `abstract` method has no body, and an `abstract` class has no objects of its own. "
    "A subclass that is not abstract must supply every missing body.",
    "assert": "`assert` ends the whole program if its condition is false. "
    "It is always on, and Explore looks for a schedule of the threads that breaks it.",
    "break": "`break` leaves the innermost loop. There are no labels.",
    "catch": "`catch` handles an exception of this class, or a subclass, from the `try` block. "
    "That block may have stopped anywhere, so the handler cannot rely on what it did.",
    "class": "A `class` declares fields and methods, as in Java. No two of its methods may share a name.",
    "continue": "`continue` starts the next turn of the innermost loop. There are no labels.",
    "extends": "`extends` names the class whose fields and methods this one inherits. "
    "Constructors are not inherited.",
    "for": "`for` runs its first part once, and then the body and the last part while the condition holds. "
    "There is no form with `:` for arrays.",
    "if": "`if` chooses between two branches, as in Java. "
    "It is also an expression, whose value is that of the branch that ran.",
    "int": "An `int` has 32 bits and wraps round, as in Java. "
    "It is the only type of number, and even a local variable starts as `0` if you give it no value.",
    "join": "`join()` lets the main program print or assert the final state. "
    "Unlike Java's `t.join()`, it waits for all the other threads, also for those that they have started.",
    "new": "`new` creates an object and runs its constructor, or creates an array. "
    "`new C` is short for `new C()`.",
    "null": "`null` refers to no object, and fits any class or array type. "
    "Unlike in Java, it does not fit `String`.",
    "private": "A `private` member can be used only in the class that declares it. It is never overridden.",
    "public": "A `public` class or member can be used everywhere. That is also the default.",
    "return": "`return` leaves the method at once. "
    "At the end you can leave it out, since a body has the value of its last statement.",
    "static": "A `static` method belongs to the class and has no `this`. Fields cannot be static.",
    "super": "`super.m()` runs the superclass's method on this object, and `super()` its constructor. "
    "The latter must come first in a constructor.",
    "throw": "`throw` abandons the work up to the nearest `catch` that fits. "
    "If there is none, the whole program ends, with all its threads.",
    "throws": "`throws` lists the exceptions that may escape from here, which callers must catch or declare. "
    "A `RuntimeException` need not be listed.",
    "try": "`try` runs a block, and passes an exception from it to the first `catch` that fits. "
    "It has the value of the block or handler that finished.",
    "void": "A `void` method gives no value. "
    "Any other method gives that of its last statement, so it needs no `return`.",
    "while": "`while` repeats its body as long as the condition holds. "
    "Other threads may run between any two turns.",
    "String": "A `String` is a value like an `int`, so `==` compares the text and it is never `null`. "
    'It has no methods, and starts as `""` if you give it no value.',
    "assignment :=": "`:=` assigns, and Java's `=` means the same. "
    "An assignment has the value that it stores, so a method that ends in one returns that value.",
}
_CORE |= {"else": _CORE["if"], "then": _CORE["if"]}

_FICKLE = _CORE | {
    "root": "A `root` class holds what an object keeps when it changes class. "
    "The object can move among the `state` classes below it, so variables are declared with the root.",
    "state": "A `state` class is one of the classes that an object can take on while the program runs. "
    "Its members exist only while the object has that class, so it cannot be a variable's declared type.",
    "this ⇓": "`this⇓C`, also typed `this!!C`, re-classifies this object: it stays the same object, "
    "but its class becomes `C`. The root's fields keep their values, and all others start afresh.",
    "promise ⇓": "`⇓C` in a header promises that the receiver is a `C` when the method returns. "
    "The caller can then use the members of `C` without a test.",
    "parameter ⇓": "`p⇓C` in a header promises that the object passed as `p` is a `C` when the method "
    "returns. The caller can then use the members of `C` on its own variable, without a test.",
    "promise else": "`⇓C else D` promises a `C` if the method returns `true`, and a `D` if it returns "
    "`false`. Use the call as the condition of an `if` or a loop, and each branch knows the state.",
    "type ⇓": "`T⇓C` is an object of the root `T` that is in the state `C` at the moment when it is passed "
    "or returned. Whoever hands it over must know that, and whoever gets it can use the members of `C`.",
    "effect ⟨⟩": "An effect `⟨{A}, {B}⟩` says that a call may change the class of any `A`, and may use the "
    "state of any `B`. Calls from different threads wait for each other if their effects clash.",
    "first set": "The first set of an effect lists the roots whose objects may change class during a call. "
    "After the call, the checker forgets the state of such a `this`, and of each variable that may hold an "
    "object that the method changes.",
    "second set": "The second set of an effect lists the roots whose objects may receive calls, but keep "
    "their class. A thread that would re-classify one of them waits until this call has ended.",
    "spawn": "`spawn(…)` runs its statements in a new thread, with copies of the local variables and no "
    "`this`. Each call written there waits until its effect clashes with that of no running call.",
    "var": "`var` declares a variable whose class the checker follows from line to line. "
    "You can use the members of its state until something may have re-classified the object.",
    "instanceof": "`x instanceof C` tests the class that an object has at this moment. "
    "Where it is true, a variable or `this` has the members of `C`, until something may re-classify it.",
    "bool": "A `bool`, also written `boolean`, is `true` or `false`. "
    "Unlike in Java, it starts as `true` if you give it no value.",
}
_FICKLE["boolean"] = _FICKLE["bool"]

_STATEJ = _CORE | {
    "state": "An object of a `state class` is always in one of the states that the class declares. "
    "One thread at a time runs its methods, as if all were `synchronized`.",
    "state block": "A `state` block holds the attributes and methods that exist only in that state. "
    "A call of a method that the current state lacks waits until the object is in a state that has it.",
    "this ⇓": "`this!!S(…)` moves this object to the state `S`, and gives its attributes their values. "
    "The old attributes are gone, and calls that wait for `S` can go ahead once the object is free.",
    "spawn": "`spawn(e)` starts a new thread that calls `e.run()`. Its value is the object `e`.",
    "bool": "A `bool`, also written `boolean`, is `true` or `false`. "
    "It starts as `false` if you give it no value.",
}
_STATEJ["boolean"] = _STATEJ["bool"]

_MCL = {
    "class": "In MCL a `class` holds only static methods, with no fields and no superclass. "
    "Which class a name means is decided by a loader.",
    "if": "`if` is an expression, whose value is that of the branch that ran. "
    "In MCL it needs an `else`, and both branches must have the same type.",
    "int": "An `int` has 32 bits and wraps round, as in Java. It is the only type of number.",
    "bool": "A `bool` is `true` or `false`. You may also write Java's `boolean`.",
    "String": "A `String` is a value like an `int`, so `==` compares the text. It has no methods.",
    "private": "A `private` method can be called only in the class that declares it. Others are public.",
    "public": "A `public` class or method can be used everywhere. That is also the default.",
    "static": "A `static` method belongs to the class and has no `this`. "
    "In MCL every method is static, and its body is one expression.",
    "new": "`new C()` gives an object of the class that the loader finds for the name `C`. "
    "It has no fields and no identity.",
    "cname": "A `cname` is the name of a class, which a loader is asked to load. "
    "In a loader, any bare name that is no parameter is such a value.",
    "cdec": "A `cdec` is the declaration of a class, as `getClassDec` finds it in the loader's folders. "
    "`defineClass` turns it into a class.",
    "type class": "A value of type `class` is a loaded class: a declaration with the loader that defined it. "
    "Two loaders that define the same declaration make two different types.",
}
_MCL |= {"else": _MCL["if"], "then": _MCL["if"], "boolean": _MCL["bool"]}

_SHARING = {
    "class": "A `class` describes the fields and methods of the objects that `new` makes from it. "
    "Types are structural, so anything that has all those members fits it.",
    "object": "An `object` is a prototype: it exists from the start, and `clone` makes more like it. "
    "Its name is also the type of everything that has its members.",
    "extends": "`extends` shares by inheritance. "
    "Each object holds the instance fields of the whole chain, and finds its methods up that chain.",
    "delegates": "`delegates` passes whatever this object lacks on to another object. "
    "That object's fields exist once, so all who delegate to it see each other's writes.",
    "embeds": "`embeds` shares by concatenation: it copies the members of another object into this one. "
    "The copies are independent, except for fields marked `shared`.",
    "static": "A `static` field exists once, in the class that declares it. "
    "All objects of that class and its subclasses use the same one.",
    "shared": "A `shared` field has the same value in every object that has a copy of it. "
    "A write updates all of them, the prototypes too.",
    "new": "`new` creates an object of a class, with its instance fields `null`. "
    "The class must have every member that its methods expect.",
    "clone": "`clone` creates an object by copying a prototype's own fields as they are now. "
    "The prototype must have every member that its methods expect.",
}
_SHARING |= {
    word: f"`{word}` is the object that received the call, even if the method was found further up. "
    "A method may use members that only a descendant supplies, and is then said to expect them."
    for word in ("this", "self")
}
_SHARING |= {
    word: f"`{call}` runs the method `m` that this entity gets from the one that it {link}. "
    "The receiver stays the same."
    for word, call, link in (
        ("super", "super.m()", "extends"),
        ("delegated", "delegated m()", "delegates to"),
        ("embedded", "embedded m()", "embeds"),
    )
}

LESSONS = {Dialect.FICKLE: _FICKLE, Dialect.STATEJ: _STATEJ, Dialect.MCL: _MCL, Dialect.SHARING: _SHARING}
