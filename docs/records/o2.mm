$(
% SZS status Theorem for o2
% compacted size 36, tree size 423 (848 steps), height 21
$)

$c wff |- ( ) <-> -> \/ /\ -. [] <> F. $.
$v p q r s t u v $.
vp $f wff p $.
vq $f wff q $.
vr $f wff r $.
vs $f wff s $.
vt $f wff t $.
vu $f wff u $.
vv $f wff v $.
wb $a wff ( p <-> q ) $.
wi $a wff ( p -> q ) $.
wo $a wff ( p \/ q ) $.
wa $a wff ( p /\ q ) $.
wn $a wff -. p $.
wbox $a wff [] p $.
wdiamond $a wff <> p $.
wfal $a wff F. $.

${
  minor $e |- p $.
  major $e |- ( p -> q ) $.
  ax-mp $a |- q $.
$}

ax-1 $a |- ( ( ( p -> q ) -> r ) -> ( ( ( ( s -> F. ) -> t ) -> ( r -> p ) )
  -> ( s -> p ) ) ) $.

d1 $p |- ( ( ( ( p -> F. ) -> q ) -> ( ( ( ( ( r -> F. ) -> s ) -> ( t -> u )
  ) -> ( r -> u ) ) -> ( u -> v ) ) ) -> ( p -> ( u -> v ) ) ) $= ( wi wfal
  ax-1 ax-mp ) FGHZEHCIZHDHEFHHCFHHZHAMHBHNLHHALHHFGECDJLENABJK $.

d2 $p |- ( ( p -> F. ) -> ( ( p -> F. ) -> ( p -> F. ) ) ) $= ( wfal wi ax-1
  d1 ax-mp ) ABZCZGCZACIAHCZCJCHHCZCCHKCHGAHJDHAAGAHHEF $.

d3 $p |- ( ( ( ( p -> F. ) -> q ) -> ( ( ( r -> F. ) -> ( r -> F. ) ) -> r )
  ) -> ( p -> r ) ) $= ( wfal wi d2 ax-1 ax-mp )
  CDZEZJJEZEAIEBEKCEEACEECFCIKABGH $.

d4 $p |- ( ( ( ( p -> F. ) -> q ) -> ( ( r -> s ) -> ( ( r -> F. ) -> t ) ) )
  -> ( p -> ( ( r -> F. ) -> t ) ) ) $= ( wfal wi d3 ax-1 ax-mp )
  CFZGEGZDKGZMGDGZGCDGZGAKGBGOLGGALGGCEDHLNOABIJ $.

d5 $p |- ( ( ( p -> q ) -> F. ) -> ( ( p -> F. ) -> r ) ) $= ( wi wfal d1 d4
  ax-mp ) ABDZEZDZJDAJDZADALDZDMDLCDZDZDINDDKNDIJAAALCFKOABCGH $.

d6 $p |- ( p -> ( ( p -> F. ) -> q ) ) $= ( wfal wi d5 d4 ax-mp )
  ACZDZHDIIBDZDDAJDAHJEAHAHBFG $.

d7 $p |- ( ( ( ( p -> F. ) -> q ) -> ( ( ( ( r -> s ) -> F. ) -> t ) -> r ) )
  -> ( p -> r ) ) $= ( wi wfal d6 ax-1 ax-mp )
  CDFZKGZFEFZFALFBFMCFFACFFKEHCDMABIJ $.

d8 $p |- ( ( ( ( ( ( p -> F. ) -> q ) -> ( r -> s ) ) -> ( p -> s ) ) -> F. )
  -> ( s -> t ) ) $= ( wfal wi d1 ax-mp )
  AFZGZBGCDGGADGZGZJGZJGKAGLGLGDEGZGZGMOGGNOGMJAAADEHNPABCDEHI $.

d9 $p |- ( ( ( ( p -> F. ) -> q ) -> ( ( r -> s ) -> ( ( ( ( t -> F. ) -> u )
  -> ( v -> r ) ) -> ( t -> r ) ) ) ) -> ( p -> ( ( ( ( t -> F. ) -> u ) -> (
  v -> r ) ) -> ( t -> r ) ) ) ) $= ( wfal wi d8 ax-1 ax-mp )
  EHZIFIGCIIECIIZMICDIZIAMIBIONIIANIIEFGCDJNMOABKL $.

d10 $p |- ( p -> ( ( ( ( q -> F. ) -> r ) -> ( s -> p ) ) -> ( q -> p ) ) )
  $= ( wfal wi d5 d9 ax-mp ) AEZFZJFKBJFCFDAFFBAFFZFFALFAJLGAJAJBCDHI $.

d11 $p |- ( ( ( ( p -> F. ) -> q ) -> ( r -> ( ( ( s -> t ) -> F. ) -> ( ( s
  -> F. ) -> u ) ) ) ) -> ( p -> ( ( ( s -> t ) -> F. ) -> ( ( s -> F. ) -> u
  ) ) ) ) $= ( wi wfal d5 d10 ax-mp ) DEGHZGDLGFGGZALGBGCMGGAMGGDEFIMABCJK $.

d12 $p |- ( p -> ( ( ( q -> r ) -> F. ) -> ( ( q -> F. ) -> s ) ) ) $= ( wfal
  wi d5 d11 ax-mp ) AEZFZJFKBCFJFBJFDFFZFFALFAJLGAJKBCDHI $.

d13 $p |- ( ( ( ( p -> F. ) -> q ) -> ( ( ( ( r -> s ) -> F. ) -> ( ( r -> F.
  ) -> t ) ) -> u ) ) -> ( p -> u ) ) $= ( wi wfal d12 ax-1 ax-mp )
  FAGZCDGHZGCMGEGGZGAMGBGNFGGAFGGLCDEIFANABJK $.

d14 $p |- ( ( ( ( ( p -> q ) -> F. ) -> r ) -> F. ) -> p ) $= ( wi wfal d3 d7
  ax-mp ) ABDEZDCDZIDZIDAIDZLDADZDJADDKADJIAFKMABCGH $.

d15 $p |- ( ( ( ( ( p -> q ) -> ( ( ( ( r -> F. ) -> s ) -> ( t -> p ) ) -> (
  r -> p ) ) ) -> u ) -> F. ) -> ( ( ( ( r -> F. ) -> s ) -> ( t -> p ) ) ->
  ( r -> p ) ) ) $= ( wi wfal d14 d9 ax-mp )
  ABGCHZGDGEAGGCAGGZGZFGLGZLGLGNGOMGNFLIOLABCDEJK $.

d16 $p |- ( ( ( p -> q ) -> ( ( ( ( r -> F. ) -> F. ) -> ( ( r -> F. ) -> p )
  ) -> ( r -> p ) ) ) -> ( r -> p ) ) $= ( wi wfal d15 d13 ax-mp )
  ABDCEZDZIDJADDCADZDZDZIDIDLDMKDABCIJIFMICIAKGH $.

d17 $p |- ( ( ( ( p -> F. ) -> q ) -> ( ( r -> s ) -> ( s -> t ) ) ) -> ( p
  -> ( s -> t ) ) ) $= ( wi wfal d16 ax-1 ax-mp )
  DEFZCGZFZLFMDFFCDFZFZFNFALFBFNKFFAKFFDECHKONABIJ $.

d18 $p |- ( ( ( ( ( p -> q ) -> ( q -> r ) ) -> s ) -> F. ) -> ( q -> r ) )
  $= ( wi wfal d14 d17 ax-mp ) ABEBCEZEZDEFZEZLELEKEMJEKDLGMLABCHI $.

d19 $p |- ( ( ( p -> ( ( ( q -> r ) -> F. ) -> s ) ) -> ( ( ( ( q -> r ) ->
  F. ) -> s ) -> q ) ) -> q ) $= ( wi wfal d18 d7 ax-mp )
  ABCEFZEDEZEKBEZEZJEJELEMBEAKBJGMJBCDHI $.

d20 $p |- ( ( ( ( p -> F. ) -> q ) -> ( r -> ( s -> ( ( ( r -> t ) -> F. ) ->
  u ) ) ) ) -> ( p -> ( s -> ( ( ( r -> t ) -> F. ) -> u ) ) ) ) $= ( wi wfal
  d19 ax-1 ax-mp ) DCEGHZGFGZGZMCGZGCGALGBGCNGGANGGDCEFINOCABJK $.

d21 $p |- ( ( ( p -> q ) -> F. ) -> p ) $= ( wi wfal d5 d7 ax-mp )
  ABCDZCZHCZHCJACCIACIHAEIHABHFG $.

d22 $p |- ( ( p -> ( q -> ( ( ( p -> r ) -> F. ) -> s ) ) ) -> ( q -> ( ( ( p
  -> r ) -> F. ) -> s ) ) ) $= ( wi wfal d21 d20 ax-mp )
  ABACEFZEDEEZEZJEJELELKELJGLJABCDHI $.

d23 $p |- ( ( ( ( ( ( ( ( p -> q ) -> r ) -> s ) -> F. ) -> F. ) -> t ) -> (
  r -> p ) ) -> ( ( ( ( ( p -> q ) -> r ) -> s ) -> F. ) -> p ) ) $= ( wi
  wfal ax-1 d22 ax-mp ) ABFCFZKDFGZFZLFEFCAFFZMAFFZFOABCMEHKNDAIJ $.

d24 $p |- ( ( ( ( p -> F. ) -> q ) -> ( ( r -> s ) -> ( ( ( t -> r ) -> ( r
  -> s ) ) -> u ) ) ) -> ( p -> ( ( ( t -> r ) -> ( r -> s ) ) -> u ) ) ) $=
  ( wi wfal d18 ax-1 ax-mp ) ECGCDGZGFGZHZGLGANGBGLMGGAMGGECDFIMNLABJK $.

d25 $p |- ( ( ( p -> q ) -> F. ) -> ( ( ( r -> p ) -> ( p -> q ) ) -> s ) )
  $= ( wi wfal d1 d24 ax-mp )
  ABEZFZEZKEAKEAEACAEJEZEZENEMDEZEZEJOEELOEJKAAAMDGLPABCDHI $.

d26 $p |- ( p -> ( ( ( q -> p ) -> F. ) -> r ) ) $= ( wfal wi d25 d4 ax-mp )
  ADZEZIEBAEZJEKIECEZEEALEAIBLFAIKJCGH $.

d27 $p |- ( ( ( ( p -> F. ) -> q ) -> ( ( ( ( r -> ( s -> t ) ) -> F. ) -> u
  ) -> s ) ) -> ( p -> s ) ) $= ( wi wfal d26 ax-1 ax-mp )
  DEGZCLGHZGFGZGAMGBGNDGGADGGLCFIDENABJK $.

d28 $p |- ( ( ( ( ( p -> ( q -> r ) ) -> F. ) -> s ) -> F. ) -> q ) $= ( wi
  wfal d3 d27 ax-mp ) ABCEEFZEDEZJEZJEBJEZMEBEZEKBEELBEKJBGLNABCDHI $.

d29 $p |- ( ( ( ( ( p -> q ) -> r ) -> ( ( r -> p ) -> s ) ) -> F. ) -> p )
  $= ( wi wfal d28 d23 ax-mp ) ABECEZCAEZDEZEFZEZMEMEKENAEJKDMGABCLMHI $.

d30 $p |- ( ( ( ( p -> F. ) -> q ) -> ( r -> ( ( ( r -> s ) -> t ) -> ( ( t
  -> r ) -> u ) ) ) ) -> ( p -> ( ( ( r -> s ) -> t ) -> ( ( t -> r ) -> u )
  ) ) ) $= ( wi wfal d29 ax-1 ax-mp )
  CDGEGECGFGGZHZGCGAMGBGCLGGALGGCDEFILMCABJK $.

d31 $p |- ( ( p -> ( ( ( p -> q ) -> r ) -> ( ( r -> p ) -> s ) ) ) -> ( ( (
  p -> q ) -> r ) -> ( ( r -> p ) -> s ) ) ) $= ( wi wfal d21 d30 ax-mp )
  AABECECAEDEEZEZFZELEKEKJEKLGKLABCDHI $.

d32 $p |- ( ( ( p -> ( q -> r ) ) -> ( ( q -> r ) -> ( r -> s ) ) ) -> ( r ->
  s ) ) $= ( wi wfal d18 d17 ax-mp ) ABCEZEJCDEZEZEZFZENELEMKEAJKNGMNBCDHI $.

d33 $p |- ( ( ( ( p -> F. ) -> q ) -> ( ( r -> s ) -> ( t -> ( u -> r ) ) ) )
  -> ( p -> ( t -> ( u -> r ) ) ) ) $= ( wi wfal d32 ax-1 ax-mp )
  EFCGZGZLCDGZGZGNGAHGBGNMGGAMGGEFCDIMONABJK $.

d34 $p |- ( p -> ( q -> ( r -> ( s -> p ) ) ) ) $= ( wfal wi d25 d33 ax-mp )
  AEZFZJFDAFZKFBCLFFZFFAMFAJDMGAJLKBCHI $.

d35 $p |- ( ( ( p -> q ) -> r ) -> ( ( r -> p ) -> ( s -> p ) ) ) $= ( wi d34
  d31 ax-mp ) AABECEZCAEZDAEZEEZELAIJDFABCKGH $.

d36 $p |- ( F. -> p ) $= ( wfal wi d14 ax-mp ) BZACZFCFCFCFCGFAFDGFFDE $.

goal-1 $p |- ( ( ( p -> q ) -> r ) -> ( ( r -> p ) -> ( s -> p ) ) ) $= ( d35
  ) ABCDE $.

goal-2 $p |- ( F. -> p ) $= ( d36 ) AB $.
