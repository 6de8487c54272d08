% Lukasiewicz's single axiom from the Tarski-Bernays axioms.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(simp, axiom, theorem(implies(P,implies(Q,P)))).
cnf(peirce, axiom, theorem(implies(implies(implies(P,Q),P),P))).
cnf(syll, axiom, theorem(implies(implies(P,Q),implies(implies(Q,R),implies(P,R))))).
cnf(goal, negated_conjecture, ~theorem(implies(implies(implies(p,q),r),implies(implies(r,p),implies(s,p))))).
