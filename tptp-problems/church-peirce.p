% Peirce's law from Church's axioms for implication and falsehood.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(simp, axiom, theorem(implies(P,implies(Q,P)))).
cnf(frege, axiom, theorem(implies(implies(P,implies(Q,R)),implies(implies(P,Q),implies(P,R))))).
cnf(double_negation, axiom, theorem(implies(implies(implies(P,falsehood),falsehood),P))).
cnf(goal, negated_conjecture, ~theorem(implies(implies(implies(p,q),p),p))).
