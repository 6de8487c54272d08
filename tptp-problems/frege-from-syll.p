% Frege's axiom from Lukasiewicz's three axioms for implication and negation.
% Status : Unsatisfiable

cnf(detachment, axiom, ~theorem(implies(P,Q)) | ~theorem(P) | theorem(Q)).
cnf(syll, axiom, theorem(implies(implies(P,Q),implies(implies(Q,R),implies(P,R))))).
cnf(clavius, axiom, theorem(implies(implies(not(P),P),P))).
cnf(duns_scotus, axiom, theorem(implies(P,implies(not(P),Q)))).
cnf(goal, negated_conjecture, ~theorem(implies(implies(p,implies(q,r)),implies(implies(p,q),implies(p,r))))).
