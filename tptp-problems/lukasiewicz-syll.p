% Syll from Lukasiewicz's shortest single axiom for implication: the problem of Wernhard and Bibel's paper.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(lukasiewicz, axiom, theorem(implies(implies(implies(P,Q),R),implies(implies(R,P),implies(S,P))))).
cnf(goal, negated_conjecture, ~theorem(implies(implies(p,q),implies(implies(q,r),implies(p,r))))).
