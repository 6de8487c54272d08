% The identity from Simp and Frege: the combinator SKK.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(simp, axiom, theorem(implies(P,implies(Q,P)))).
cnf(frege, axiom, theorem(implies(implies(P,implies(Q,R)),implies(implies(P,Q),implies(P,R))))).
cnf(goal, negated_conjecture, ~theorem(implies(p,p))).
