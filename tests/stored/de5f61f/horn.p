% Status : Theorem
fof(step,axiom,![X]: (p(X) => ?[Y]: (p(Y) & f(X,Y) = f(Y,X) & r(f(X,Y))))).
fof(start,axiom,p(a)).
fof(goal,conjecture,?[Y]: r(f(Y,a))).
