% The fifth axiom of Lukasiewicz's infinite-valued logic follows from the other four (Meredith, Chang).
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(simp, axiom, theorem(implies(P,implies(Q,P)))).
cnf(syll, axiom, theorem(implies(implies(P,Q),implies(implies(Q,R),implies(P,R))))).
cnf(inversion, axiom, theorem(implies(implies(implies(P,Q),Q),implies(implies(Q,P),P)))).
cnf(transp, axiom, theorem(implies(implies(not(P),not(Q)),implies(Q,P)))).
cnf(goal, negated_conjecture, ~theorem(implies(implies(implies(p,q),implies(q,p)),implies(q,p)))).
