% In a Wajsberg algebra, negation is an involution. The axioms are equations, in FOF.
% Status : Theorem

fof(truth, axiom, ! [P] : implies(truth,P) = P).
fof(syll, axiom, ! [P,Q,R] : implies(implies(P,Q),implies(implies(Q,R),implies(P,R))) = truth).
fof(inversion, axiom, ! [P,Q] : implies(implies(P,Q),Q) = implies(implies(Q,P),P)).
fof(transp, axiom, ! [P,Q] : implies(implies(not(P),not(Q)),implies(Q,P)) = truth).
fof(involution, conjecture, ! [P] : not(not(P)) = P).
