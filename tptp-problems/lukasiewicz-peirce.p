% Peirce's law from Lukasiewicz's single axiom.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(lukasiewicz, axiom, theorem(implies(implies(implies(P,Q),R),implies(implies(R,P),implies(S,P))))).
cnf(goal, negated_conjecture, ~theorem(implies(implies(implies(p,q),p),p))).
