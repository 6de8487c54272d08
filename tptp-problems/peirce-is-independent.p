% Peirce's law does not follow from Simp and Frege: a three-valued matrix refutes it.
% Status : Satisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(simp, axiom, theorem(implies(P,implies(Q,P)))).
cnf(frege, axiom, theorem(implies(implies(P,implies(Q,R)),implies(implies(P,Q),implies(P,R))))).
cnf(goal, negated_conjecture, ~theorem(implies(implies(implies(p,q),p),p))).
