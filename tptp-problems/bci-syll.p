% Syll from the combinators B, C and I.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(b, axiom, theorem(implies(implies(Q,R),implies(implies(P,Q),implies(P,R))))).
cnf(c, axiom, theorem(implies(implies(P,implies(Q,R)),implies(Q,implies(P,R))))).
cnf(i, axiom, theorem(implies(P,P))).
cnf(goal, negated_conjecture, ~theorem(implies(implies(p,q),implies(implies(q,r),implies(p,r))))).
