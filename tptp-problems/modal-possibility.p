% In the modal logic T, what is necessary is possible. Necessitation is a rule with one premise.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(necessitation, axiom, ~theorem(P) | theorem(necessarily(P))).
cnf(simp, axiom, theorem(implies(P,implies(Q,P)))).
cnf(frege, axiom, theorem(implies(implies(P,implies(Q,R)),implies(implies(P,Q),implies(P,R))))).
cnf(transp, axiom, theorem(implies(implies(not(P),not(Q)),implies(Q,P)))).
cnf(k, axiom, theorem(implies(necessarily(implies(P,Q)),implies(necessarily(P),necessarily(Q))))).
cnf(t, axiom, theorem(implies(necessarily(P),P))).
cnf(goal, negated_conjecture, ~theorem(implies(necessarily(p),not(necessarily(not(p)))))).
