% Bernays's result that the associative axiom of Principia Mathematica follows from the other four.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(or(not(P),Q)) | ~theorem(P) | theorem(Q)).
cnf(taut, axiom, theorem(or(not(or(P,P)),P))).
cnf(add, axiom, theorem(or(not(Q),or(P,Q)))).
cnf(perm, axiom, theorem(or(not(or(P,Q)),or(Q,P)))).
cnf(sum, axiom, theorem(or(not(or(not(Q),R)),or(not(or(P,Q)),or(P,R))))).
cnf(goal, negated_conjecture, ~theorem(or(not(or(p,or(q,r))),or(q,or(p,r))))).
