% Syll from Meredith's single axiom. This one takes seconds.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(meredith, axiom, theorem(implies(implies(implies(implies(implies(P,Q),implies(not(R),not(S))),R),T),implies(implies(T,P),implies(S,P))))).
cnf(goal, negated_conjecture, ~theorem(implies(implies(p,q),implies(implies(q,r),implies(p,r))))).
