% Meredith's single axiom from P2.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(simp, axiom, theorem(implies(P,implies(Q,P)))).
cnf(frege, axiom, theorem(implies(implies(P,implies(Q,R)),implies(implies(P,Q),implies(P,R))))).
cnf(transp, axiom, theorem(implies(implies(not(P),not(Q)),implies(Q,P)))).
cnf(goal, negated_conjecture, ~theorem(implies(implies(implies(implies(implies(p,q),implies(not(r),not(s))),r),t),implies(implies(t,p),implies(s,p))))).
