% Simp from Meredith's single axiom.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(meredith, axiom, theorem(implies(implies(implies(implies(implies(P,Q),implies(not(R),not(S))),R),T),implies(implies(T,P),implies(S,P))))).
cnf(goal, negated_conjecture, ~theorem(implies(p,implies(q,p)))).
