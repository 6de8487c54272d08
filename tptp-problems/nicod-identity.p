% The identity from Nicod's single axiom for the Sheffer stroke, by Nicod's rule.
% Status : Unsatisfiable

cnf(nicod_rule, axiom, ~theorem(nand(P,nand(Q,R))) | ~theorem(P) | theorem(R)).
cnf(nicod, axiom, theorem(nand(nand(P,nand(Q,R)),nand(nand(T,nand(T,T)),nand(nand(S,Q),nand(nand(P,S),nand(P,S))))))).
cnf(goal, negated_conjecture, ~theorem(nand(p,nand(p,p)))).
