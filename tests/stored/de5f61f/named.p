% Status : Theorem
fof(either,axiom,(a&b&c&d&e&f)|(g&h&i&j&k&l)).
fof(goal,conjecture,a|g).
