% Symmetry from Lukasiewicz's shortest single axiom for the equivalential calculus.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(equivalent(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(yql, axiom, theorem(equivalent(equivalent(P,Q),equivalent(equivalent(R,Q),equivalent(P,R))))).
cnf(goal, negated_conjecture, ~theorem(equivalent(equivalent(p,q),equivalent(q,p)))).
