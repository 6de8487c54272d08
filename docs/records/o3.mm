$(
% SZS status Theorem for o3
% compacted size 76, tree size 592095 (1184192 steps), height 57
$)

$c wff |- ( ) <-> -> \/ /\ -. [] <> T. $.
$v p q r s t u v w x $.
vp $f wff p $.
vq $f wff q $.
vr $f wff r $.
vs $f wff s $.
vt $f wff t $.
vu $f wff u $.
vv $f wff v $.
vw $f wff w $.
vx $f wff x $.
wb $a wff ( p <-> q ) $.
wi $a wff ( p -> q ) $.
wo $a wff ( p \/ q ) $.
wa $a wff ( p /\ q ) $.
wn $a wff -. p $.
wbox $a wff [] p $.
wdiamond $a wff <> p $.
wtru $a wff T. $.

${
  minor $e |- p $.
  major $e |- ( p -> q ) $.
  ax-mp $a |- q $.
$}

ax-1 $a |- ( ( p -> ( q -> r ) ) -> ( ( ( r -> s ) -> ( T. -> q ) ) -> ( t ->
  ( p -> r ) ) ) ) $.

d1 $p |- ( ( ( ( p -> ( q -> r ) ) -> s ) -> ( T. -> ( ( r -> t ) -> ( T. ->
  u ) ) ) ) -> ( v -> ( ( q -> ( u -> r ) ) -> ( p -> ( q -> r ) ) ) ) ) $= (
  wi wtru ax-1 ax-mp ) BFCHHZCEHIZFHHZABCHHZHHODHMNHHGLOHHHBFCEAJLNODGJK $.

d2 $p |- ( ( ( ( ( p -> ( q -> r ) ) -> ( s -> ( p -> r ) ) ) -> t ) -> ( T.
  -> u ) ) -> ( v -> ( ( ( ( s -> ( p -> r ) ) -> w ) -> ( T. -> ( ( r -> x )
  -> ( T. -> q ) ) ) ) -> ( ( p -> ( q -> r ) ) -> ( s -> ( p -> r ) ) ) ) )
  ) $= ( wi wtru d1 ax-1 ax-mp )
  DACJJZHJKZCIJPBJJJJZFABCJJOJZJJREJPFJJGQRJJJDACHIBFLQFREGMN $.

d3 $p |- ( p -> ( ( ( ( q -> ( r -> s ) ) -> t ) -> ( T. -> ( ( s -> u ) -> (
  T. -> v ) ) ) ) -> ( ( r -> ( v -> s ) ) -> ( q -> ( r -> s ) ) ) ) ) $= (
  wi wtru d1 d2 ax-mp )
  CGDHHZBCDHHZHZIZDAHPAHHHZHPGADHHMHZHHANEHPDFHPGHHHHOHHCGDNAAPJCGDBQRAEFK L
  $.

d4 $p |- ( ( ( ( p -> ( q -> r ) ) -> s ) -> ( T. -> ( ( r -> t ) -> ( T. ->
  u ) ) ) ) -> ( ( q -> ( u -> r ) ) -> ( p -> ( q -> r ) ) ) ) $= ( wi wtru
  ax-1 d3 ax-mp ) AAAGZGZLHZAGGMGGZABCGGZDGNCEGNFGGGGBFCGGPGGAAAAAIOABCDEFJK
  $.

d5 $p |- ( ( p -> ( ( q -> r ) -> q ) ) -> ( ( T. -> ( q -> r ) ) -> ( p -> q
  ) ) ) $= ( wtru wi d1 d4 ax-mp )
  DZBCEZEZABEZEZICAEIAEEEZEIBACEZEKEEEAJBEEMEIBCLAAIFKABNOJGH $.

d6 $p |- ( ( ( ( p -> q ) -> r ) -> ( T. -> ( T. -> ( q -> s ) ) ) ) -> ( t
  -> ( ( p -> ( ( q -> s ) -> q ) ) -> ( p -> q ) ) ) ) $= ( wi wtru d5 ax-1
  ax-mp ) ABDFZBFFZGZKFZABFZFFOCFMNFFELOFFFABDHLNOCEIJ $.

d7 $p |- ( p -> ( ( q -> ( r -> T. ) ) -> ( ( T. -> r ) -> ( q -> T. ) ) ) )
  $= ( wtru wi d6 d1 ax-mp )
  DZCEZBIEZEZIICAEZEEZEIIMCEZEJEEEABCIEELEEICKAIFJBINOCAGH $.

d8 $p |- ( ( ( ( ( T. -> p ) -> ( q -> T. ) ) -> r ) -> ( T. -> ( q -> ( p ->
  T. ) ) ) ) -> ( s -> ( t -> ( ( T. -> p ) -> ( q -> T. ) ) ) ) ) $= ( wtru
  wi d7 ax-1 ax-mp ) EBAFZGGZKAGBKGGZGGMCGKLGGDEMGGGEBAHELMCDIJ $.

d9 $p |- ( p -> ( ( ( ( T. -> q ) -> ( r -> T. ) ) -> ( ( ( T. -> q ) -> ( r
  -> T. ) ) -> ( T. -> q ) ) ) -> ( ( ( T. -> q ) -> ( r -> T. ) ) -> ( T. ->
  q ) ) ) ) $= ( wtru wi d8 d6 ax-mp )
  DZBEZCIEZEZJEZICBIEEEZEIILEEEALMEMEEBCJIIFLJNKAGH $.

d10 $p |- ( ( ( ( T. -> p ) -> ( q -> T. ) ) -> ( ( ( T. -> p ) -> ( q -> T.
  ) ) -> ( T. -> p ) ) ) -> ( ( ( T. -> p ) -> ( q -> T. ) ) -> ( T. -> p ) )
  ) $= ( wi wtru ax-1 d9 ax-mp ) AAACZCZHDZACZCICCZKBJCCZMKCZCNCAAAAAELABFG
  $.

d11 $p |- ( ( ( ( T. -> p ) -> q ) -> ( T. -> ( ( T. -> p ) -> ( r -> T. ) )
  ) ) -> ( s -> ( ( ( ( T. -> p ) -> ( r -> T. ) ) -> ( ( ( T. -> p ) -> ( r
  -> T. ) ) -> ( T. -> p ) ) ) -> ( T. -> p ) ) ) ) $= ( wtru wi d10 ax-1
  ax-mp ) EZAFZCJFFZLKFZFZMFKBFJLFFDNKFFFACGNLKBDHI $.

d12 $p |- ( p -> ( q -> ( ( T. -> T. ) -> ( ( ( ( T. -> T. ) -> ( r -> T. ) )
  -> ( ( ( T. -> T. ) -> ( r -> T. ) ) -> ( T. -> T. ) ) ) -> T. ) ) ) ) $= (
  wtru wi d11 d8 ax-mp ) DZIEZJCIEEZKJEEZIEZEZIKEZEILJEEEABNEEIMCIFILOABGH $.

d13 $p |- ( p -> ( ( ( ( T. -> T. ) -> ( ( ( ( T. -> T. ) -> ( q -> T. ) ) ->
  ( ( ( T. -> T. ) -> ( q -> T. ) ) -> ( T. -> T. ) ) ) -> T. ) ) -> ( ( ( T.
  -> T. ) -> ( ( ( ( T. -> T. ) -> ( q -> T. ) ) -> ( ( ( T. -> T. ) -> ( q
  -> T. ) ) -> ( T. -> T. ) ) ) -> T. ) ) -> ( T. -> T. ) ) ) -> ( T. -> T. )
  ) ) $= ( wtru wi d12 d11 ax-mp )
  CZHDZADZHIIBHDDZKIDDZHDDZDDAMMIDDIDDJHBEHALAFG $.

d14 $p |- ( ( ( ( T. -> T. ) -> p ) -> ( T. -> ( ( ( T. -> T. ) -> ( ( ( ( T.
  -> T. ) -> ( q -> T. ) ) -> ( ( ( T. -> T. ) -> ( q -> T. ) ) -> ( T. -> T.
  ) ) ) -> T. ) ) -> ( ( ( T. -> T. ) -> ( ( ( ( T. -> T. ) -> ( q -> T. ) )
  -> ( ( ( T. -> T. ) -> ( q -> T. ) ) -> ( T. -> T. ) ) ) -> T. ) ) -> ( T.
  -> T. ) ) ) ) ) -> ( r -> ( s -> ( T. -> T. ) ) ) ) $= ( wtru wi d13 ax-1
  ax-mp ) DEZJFZKBJFFZLKFFJFFZMKFFZKFFKAFJNFFCDKFFFDBGDNKACHI $.

d15 $p |- ( p -> ( q -> ( ( T. -> T. ) -> ( r -> T. ) ) ) ) $= ( wtru wi d14
  d8 ax-mp ) DZIEZCIEZEZIJJAIEEZMJEEIEEZNJEEEZEICJEEEABLEEKAICFICOABGH $.

d16 $p |- ( p -> ( ( T. -> T. ) -> ( q -> T. ) ) ) $= ( wi wtru ax-1 d15
  ax-mp ) AAACZCZHDZACCICCZAJJCBJCCCAAAAAEKABFG $.

d17 $p |- ( ( ( ( p -> T. ) -> q ) -> ( T. -> ( T. -> T. ) ) ) -> ( r -> ( s
  -> ( p -> T. ) ) ) ) $= ( wtru wi d16 ax-1 ax-mp )
  DEZJFZAJFZFFLBFJKFFCDLFFFDAGDKLBCHI $.

d18 $p |- ( p -> ( ( ( q -> T. ) -> ( ( q -> T. ) -> q ) ) -> ( ( q -> T. )
  -> q ) ) ) $= ( wtru wi d17 d6 ax-mp )
  BCZDZBDZHHHDDZDHHIDDDAIJDJDDBBHHEIBKHAFG $.

d19 $p |- ( ( ( p -> T. ) -> ( ( p -> T. ) -> p ) ) -> ( ( p -> T. ) -> p ) )
  $= ( wi wtru ax-1 d18 ax-mp ) AAABZBZGCZABBHBBZAIBZKABZBLBAAAAADJAEF $.

d20 $p |- ( ( ( p -> q ) -> ( T. -> ( p -> T. ) ) ) -> ( r -> ( ( ( p -> T. )
  -> ( ( p -> T. ) -> p ) ) -> p ) ) ) $= ( wtru wi d19 ax-1 ax-mp )
  ADZEZJAEZEZKEABEIJEECLAEEEAFLJABCGH $.

d21 $p |- ( ( p -> ( T. -> T. ) ) -> ( q -> ( p -> T. ) ) ) $= ( wtru wi d15
  d4 ax-mp ) BACZDDZADZHHHDZKDDDAKDIDJHHEBAHAHHFG $.

d22 $p |- ( p -> ( ( ( q -> T. ) -> ( ( q -> T. ) -> q ) ) -> q ) ) $= ( wtru
  wi d21 d20 ax-mp ) BCZHDZDHBHDZDDAJJBDDBDDBHEBIAFG $.

d23 $p |- ( ( ( p -> q ) -> ( T. -> ( ( p -> T. ) -> ( ( p -> T. ) -> p ) ) )
  ) -> ( r -> ( s -> p ) ) ) $= ( wtru wi d22 ax-1 ax-mp )
  DAEZFZKAFFZAFFABFJLFFCDAFFFDAGDLABCHI $.

d24 $p |- ( ( p -> ( q -> r ) ) -> ( ( T. -> q ) -> ( p -> r ) ) ) $= ( wtru
  wi d23 d4 ax-mp ) DZBEZACEZEZIJIEZMJEEEZEICAEZJEEEABCEELEJKIOFJACNABGH $.

d25 $p |- ( ( T. -> ( T. -> p ) ) -> ( ( q -> ( p -> r ) ) -> ( q -> r ) ) )
  $= ( wi wtru d24 ax-mp ) BACDDZEZADZBCDZDDIJDHKDDBACFHJKFG $.

d26 $p |- ( ( T. -> ( ( p -> q ) -> ( T. -> r ) ) ) -> ( ( s -> ( r -> p ) )
  -> ( t -> ( s -> p ) ) ) ) $= ( wi wtru ax-1 d24 ax-mp )
  DCAFFZABFGZCFFZEDAFFZFFLMFKNFFDCABEHKMNIJ $.

d27 $p |- ( p -> ( ( q -> ( T. -> T. ) ) -> ( r -> ( q -> T. ) ) ) ) $= (
  wtru wi d15 d1 ax-mp ) CBDZEEZAEZIIIEZLEEEABLEJEEKIIFCBIAIIAGH $.

d28 $p |- ( ( p -> ( ( q -> T. ) -> q ) ) -> ( r -> ( p -> q ) ) ) $= ( wtru
  wi d27 d26 ax-mp ) DZBIIEZEIBIEZEEEAKBEECABEEEIBIFBJKACGH $.

d29 $p |- ( ( p -> ( q -> r ) ) -> ( r -> ( p -> r ) ) ) $= ( wi wtru d28 d4
  ax-mp ) CACDZDZEZBDZKDLDZDKJLDDDABCDDJDJLKFCACMIBGH $.

d30 $p |- ( p -> ( q -> p ) ) $= ( wtru wi d22 d29 ax-mp )
  BACDZHADDZADDABADDBAEBIAFG $.

d31 $p |- ( p -> ( q -> ( r -> q ) ) ) $= ( wi d30 ax-mp ) BCBDDZAGDBCEGAEF
  $.

d32 $p |- ( p -> ( q -> ( r -> ( s -> r ) ) ) ) $= ( wi d31 d30 ax-mp )
  BCDCEEEZAIEBCDFIAGH $.

d33 $p |- ( ( p -> ( ( q -> ( r -> q ) ) -> s ) ) -> ( p -> s ) ) $= ( wtru
  wi d32 d25 ax-mp ) EZJBCBFFZFFAKDFFADFFJJBCGKADHI $.

d34 $p |- ( p -> ( ( ( q -> r ) -> ( T. -> ( ( q -> T. ) -> ( ( q -> T. ) ->
  q ) ) ) ) -> ( s -> ( t -> q ) ) ) ) $= ( wi wtru d23 d30 ax-mp )
  BCFGZBKFZLBFFFFDEBFFFZAMFBCDEHMAIJ $.

d35 $p |- ( ( p -> ( ( q -> r ) -> ( r -> s ) ) ) -> ( t -> ( p -> ( r -> s )
  ) ) ) $= ( wtru wi d34 d26 ax-mp )
  FZCDGZKCKGZMCGGGZGKBCGZGGGAOLGGEALGGGKCDKBHLNOAEIJ $.

d36 $p |- ( ( p -> ( ( q -> r ) -> ( r -> s ) ) ) -> ( p -> ( r -> s ) ) ) $=
  ( wi d35 d33 ax-mp ) ABCECDEZEEZAAAEEZAIEZEEJLEABCDKFJAALGH $.

d37 $p |- ( ( ( p -> q ) -> ( ( r -> ( s -> r ) ) -> ( q -> t ) ) ) -> ( q ->
  t ) ) $= ( wi d33 d36 ax-mp ) ABFZCDCFFBEFZFFZJKFFLKFJCDKGLABEHI $.

d38 $p |- ( ( ( p -> q ) -> ( q -> r ) ) -> ( q -> r ) ) $= ( wi d35 d37
  ax-mp ) ABDBCDZDZIDAAADDZIHDZDDKIABCJEIIAAHFG $.

d39 $p |- ( p -> ( ( q -> ( ( r -> s ) -> ( s -> t ) ) ) -> ( u -> ( q -> ( s
  -> t ) ) ) ) ) $= ( wi d35 d30 ax-mp ) BCDGDEGZGGFBKGGGZALGBCDEFHLAIJ $.

d40 $p |- ( p -> ( q -> ( ( ( r -> s ) -> ( s -> t ) ) -> ( u -> ( s -> t ) )
  ) ) ) $= ( wi d39 d35 ax-mp ) BFCDGDEGZGZGLFKGZGZGGABNGGBFCDELHBFLMAIJ $.

d41 $p |- ( ( p -> ( ( q -> r ) -> ( s -> q ) ) ) -> ( t -> ( p -> ( s -> q )
  ) ) ) $= ( wi wtru d40 d4 ax-mp )
  EADBFZFFZAFZGZKBCFZFNOFFFFAOKFFLFMNDBCNHEAKAOOIJ $.

d42 $p |- ( p -> ( ( ( q -> ( r -> s ) ) -> ( ( t -> ( u -> t ) ) -> ( ( r ->
  s ) -> ( v -> r ) ) ) ) -> ( v -> r ) ) ) $= ( wi d37 d41 ax-mp )
  BCDHZHEFEHHLGCHZHZHHZNHAOMHHBLEFMIOCDGAJK $.

d43 $p |- ( ( p -> ( q -> ( r -> ( q -> s ) ) ) ) -> ( t -> ( p -> ( r -> ( q
  -> s ) ) ) ) ) $= ( wtru wi d42 d26 ax-mp )
  FZCBDGZGZAAAGGLKBGZGGZGNGGABMGGEAMGGGKCBDAAKHMOBAEIJ $.

d44 $p |- ( ( p -> ( q -> ( r -> ( q -> s ) ) ) ) -> ( p -> ( r -> ( q -> s )
  ) ) ) $= ( wi d43 d33 ax-mp ) ABCBDEEZEEZAAAEEZAIEZEEJLEABCDKFJAALGH $.

d45 $p |- ( ( ( p -> q ) -> ( r -> ( q -> ( r -> s ) ) ) ) -> ( q -> ( r -> s
  ) ) ) $= ( wi d44 d36 ax-mp ) ABEZCBCDEZEZEEZIKEELKEICBDFLABJGH $.

d46 $p |- ( ( ( p -> ( q -> r ) ) -> ( r -> ( ( q -> r ) -> ( r -> s ) ) ) )
  -> ( r -> s ) ) $= ( wi d45 d36 ax-mp ) ABCEZECICDEZEZEEZKELJEAICDFLBCDGH
  $.

d47 $p |- ( p -> ( ( ( q -> ( r -> s ) ) -> ( s -> ( ( r -> s ) -> ( s -> ( t
  -> ( s -> u ) ) ) ) ) ) -> ( t -> ( s -> u ) ) ) ) $= ( wi d46 d43 ax-mp )
  BCDGZGDKDEDFGGZGZGGGZMGANLGGBCDLHNDEFAIJ $.

d48 $p |- ( ( p -> ( ( q -> r ) -> ( s -> ( t -> q ) ) ) ) -> ( u -> ( p -> (
  s -> ( t -> q ) ) ) ) ) $= ( wtru wi d47 d26 ax-mp )
  GZDEBHZHZBMBLBCHZHZHHHZHPHHAONHHFANHHHLDEBLCINQOAFJK $.

d49 $p |- ( ( ( p -> q ) -> ( r -> ( s -> p ) ) ) -> ( t -> ( r -> ( s -> p )
  ) ) ) $= ( wi d48 d38 ax-mp ) EABFCDAFFZFZFKEJFZFZFMEABCDKGEKLHI $.

d50 $p |- ( ( p -> ( q -> r ) ) -> ( q -> ( p -> r ) ) ) $= ( wi wtru d49 d4
  ax-mp ) BACDZDZCADZEZBDDZDLMDDABCDDJDBIKLLFBACMABGH $.

d51 $p |- ( p -> ( ( q -> ( ( r -> q ) -> s ) ) -> ( q -> s ) ) ) $= ( wi d50
  d35 ax-mp ) BCBEZDEEZIBDEZEEAJKEEBIDFJCBDAGH $.

d52 $p |- ( ( p -> ( ( q -> p ) -> r ) ) -> ( s -> ( p -> r ) ) ) $= ( wi d51
  d50 ax-mp ) DABAECEEZACEZEEIDJEEDABCFDIJGH $.

d53 $p |- ( ( ( p -> q ) -> r ) -> ( q -> r ) ) $= ( wi d52 d38 ax-mp )
  BABDCDZDHBCDZDZDJBACHEBHIFG $.

d54 $p |- ( ( ( p -> q ) -> ( T. -> ( ( p -> T. ) -> ( ( p -> T. ) -> p ) ) )
  ) -> ( r -> p ) ) $= ( wi wtru d23 d33 ax-mp )
  ABDEZAIDZJADDDDZAAADDZCADZDDKMDABLCFKAAMGH $.

d55 $p |- ( ( p -> ( q -> r ) ) -> ( ( ( r -> s ) -> ( T. -> q ) ) -> ( p ->
  r ) ) ) $= ( wi wtru d54 d4 ax-mp )
  CDEFZBEEZACEZEZJKJEZNKEEEZEJKEEABCEEMEKLJGKACODBHI $.

d56 $p |- ( ( p -> q ) -> ( p -> ( r -> q ) ) ) $= ( wi d50 d53 ax-mp )
  CABDZDACBDDZDHIDCABECHIFG $.

d57 $p |- ( ( ( ( p -> q ) -> r ) -> ( T. -> s ) ) -> ( ( s -> q ) -> ( p ->
  q ) ) ) $= ( wi wtru d56 d55 ax-mp ) DBEZDABEZEEKCEFDEEJKEEDBAGJDKCHI $.

d58 $p |- ( ( p -> ( ( q -> r ) -> ( s -> q ) ) ) -> ( p -> ( s -> q ) ) ) $=
  ( wi d41 d33 ax-mp ) ABCEDBEZEEZAAAEEZAIEZEEJLEABCDKFJAALGH $.

d59 $p |- ( ( ( p -> q ) -> ( T. -> r ) ) -> ( ( ( s -> ( t -> r ) ) -> ( r
  -> ( ( t -> r ) -> ( r -> p ) ) ) ) -> p ) ) $= ( wi wtru d46 d55 ax-mp )
  DECFZFCKCAFZFFFZLFABFGCFFMAFFDECAHMCABIJ $.

d60 $p |- ( ( ( ( p -> ( q -> ( r -> s ) ) ) -> t ) -> ( T. -> s ) ) -> ( p
  -> ( q -> ( r -> s ) ) ) ) $= ( wi wtru d59 d58 ax-mp )
  ABCDFZFZFZEFGDFFZLDKDMFFFZFMFFNMFMEDBCHNLOAIJ $.

d61 $p |- ( ( ( ( ( p -> q ) -> ( q -> ( r -> s ) ) ) -> t ) -> ( T. -> s ) )
  -> ( q -> ( r -> s ) ) ) $= ( wi wtru d60 d36 ax-mp )
  ABFZBCDFZFZFZEFGDFFZNFOMFKBCDEHOABLIJ $.

d62 $p |- ( ( ( ( ( p -> ( q -> r ) ) -> ( ( q -> r ) -> ( s -> q ) ) ) -> t
  ) -> ( T. -> q ) ) -> ( s -> q ) ) $= ( wi wtru d61 d58 ax-mp )
  ABCFZFKDBFZFZFEFGBFFZMFNLFAKDBEHNBCDIJ $.

d63 $p |- ( ( p -> q ) -> ( ( ( r -> ( p -> s ) ) -> ( ( p -> s ) -> ( T. ->
  p ) ) ) -> q ) ) $= ( wi wtru d62 d57 ax-mp )
  CADEZEJFZAEZEEZBEZLELEABENECADKBGMBLAHI $.

d64 $p |- ( p -> ( ( q -> ( p -> r ) ) -> ( q -> r ) ) ) $= ( wi d50 ax-mp )
  BACDDZABCDZDDAGHDDBACEGAHEF $.

d65 $p |- ( ( ( p -> ( q -> r ) ) -> ( ( q -> r ) -> ( T. -> q ) ) ) -> ( ( s
  -> ( q -> t ) ) -> ( s -> t ) ) ) $= ( wi wtru d64 d63 ax-mp )
  BDBEFFDEFFZFABCFZFLGBFFFKFBDEHBKACIJ $.

d66 $p |- ( ( ( p -> ( q -> r ) ) -> ( ( q -> r ) -> ( T. -> q ) ) ) -> ( s
  -> ( ( t -> ( q -> u ) ) -> ( t -> u ) ) ) ) $= ( wi wtru d65 d56 ax-mp )
  ABCGZGLHBGGGZEBFGGEFGGZGMDNGGABCEFIMNDJK $.

d67 $p |- ( ( ( ( p -> ( q -> r ) ) -> ( p -> r ) ) -> ( q -> s ) ) -> ( t ->
  ( q -> s ) ) ) $= ( wi wtru d66 d57 ax-mp )
  EBDFZFZKGZBFFZFMABCFFACFFZFFOKFLFEBDMACHEKNOIJ $.

d68 $p |- ( ( ( p -> q ) -> ( r -> s ) ) -> ( ( r -> ( p -> s ) ) -> ( r -> s
  ) ) ) $= ( wi wtru d67 d57 ax-mp ) CADEEZCDEZEZABEZEFZMEEMKELECADBNGJKMMHI
  $.

d69 $p |- ( ( p -> ( q -> r ) ) -> ( ( ( q -> s ) -> ( p -> r ) ) -> ( p -> r
  ) ) ) $= ( wi d68 d50 ax-mp ) BDEACEZEZABCEEZIEEKJIEEBDACFJKIGH $.

d70 $p |- ( ( p -> q ) -> ( ( ( p -> r ) -> ( s -> q ) ) -> ( s -> q ) ) ) $=
  ( wi d69 d53 ax-mp ) DABEZEACEDBEZEJEZEIKEDABCFDIKGH $.

d71 $p |- ( ( ( ( p -> q ) -> r ) -> ( s -> ( p -> ( t -> q ) ) ) ) -> ( s ->
  ( p -> ( t -> q ) ) ) ) $= ( wi d56 d70 ax-mp )
  ABFZAEBFFZFJCFDKFZFLFABEGJKCDHI $.

d72 $p |- ( ( p -> ( q -> r ) ) -> ( ( ( r -> s ) -> q ) -> ( p -> r ) ) ) $=
  ( wi wtru d71 d4 ax-mp ) CDEZBEZACEZEZFZJNBEEEZEOEABCEEMEJBLNNGKACODBHI $.

d73 $p |- ( ( p -> q ) -> ( ( ( q -> r ) -> p ) -> ( s -> q ) ) ) $= ( wi d72
  d53 ax-mp ) DABEZEBCEAEDBEEZEIJEDABCFDIJGH $.

d74 $p |- ( ( ( p -> q ) -> r ) -> ( ( r -> p ) -> ( s -> p ) ) ) $= ( wi d73
  d50 ax-mp ) CAEZABECEZDAEZEEJIKEECABDFIJKGH $.

d75 $p |- ( p -> T. ) $= ( wtru wi d15 d54 ax-mp )
  BZACZGGGCZIGCCCCAGCHGIDGAAEF $.

d76 $p |- T. $= ( vp wi wtru ax-1 d75 ax-mp ) AAABZBZGCZABBHBBZIAAAAADJEF $.

goal-1 $p |- ( ( ( p -> q ) -> r ) -> ( ( r -> p ) -> ( s -> p ) ) ) $= ( d74
  ) ABCDE $.

goal-2 $p |- T. $= ( d76 ) A $.
