% All three Tarski-Bernays axioms from Lukasiewicz's single axiom, in one proof.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(lukasiewicz, axiom, theorem(implies(implies(implies(P,Q),R),implies(implies(R,P),implies(S,P))))).
cnf(goal, negated_conjecture, ~theorem(implies(implies(p,q),implies(implies(q,r),implies(p,r)))) | ~theorem(implies(implies(implies(p,q),p),p)) | ~theorem(implies(p,implies(q,p)))).
