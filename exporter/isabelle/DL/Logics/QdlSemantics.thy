section \<open>The syntax and meaning of QdL\<close>

text \<open>
  A theorem of QdL is read with this theory, \<open>Semantics\<close> and \<open>Notations\<close>. Objects are numbers, and an
  object variable is a variable that holds one. Each function takes one object.
\<close>

theory QdlSemantics
  imports "../Semantics"
begin

text \<open>What evolves: a function at the quantified object, or a real variable.\<close>

datatype (plugins only: code) place = OfObject name | Shared name

datatype (plugins only: code) qdl =
    QAtom formula
  | QNot qdl
  | QAnd qdl qdl
  | QOr qdl qdl
  | QImply qdl qdl
  | QEquiv qdl qdl
  | QForAll name qdl
  | QThereExists name qdl
  | QBox qdl_program qdl
  | QDiamond qdl_program qdl
  | ForAllObjects name name qdl \<comment> \<open>a variable and its sort\<close>
  | ExistsObject name name qdl
  and qdl_program =
    QAssign name "term"
  | QAssignAny name
  | QTest qdl
  | QOde equations qdl
  | QSequence qdl_program qdl_program
  | QChoice qdl_program qdl_program
  | QLoop qdl_program
  | Update name name "term" \<comment> \<open>\<open>f(n) := e\<close>\<close>
  | UpdateAll name name equations \<comment> \<open>for all \<open>i\<close> of the sort, \<open>f(i) := e, \<dots>\<close>\<close>
  | UpdateAllIf name name name qdl "term" "term"
  | EvolveAll name name "(place \<times> term) list" qdl
  | WithObject name name qdl_program

text \<open>Plain dL is part of QdL. No statement of QdL has a dual.\<close>

primrec QPlain :: "formula \<Rightarrow> qdl" and QHybrid :: "program \<Rightarrow> qdl_program" where
  "QPlain Truth = QAtom Truth"
| "QPlain Falsity = QAtom Falsity"
| "QPlain (Compare r a b) = QAtom (Compare r a b)"
| "QPlain (Predicate p arguments) = QAtom (Predicate p arguments)"
| "QPlain (Not p) = QNot (QPlain p)"
| "QPlain (And p q) = QAnd (QPlain p) (QPlain q)"
| "QPlain (Or p q) = QOr (QPlain p) (QPlain q)"
| "QPlain (Imply p q) = QImply (QPlain p) (QPlain q)"
| "QPlain (Equiv p q) = QEquiv (QPlain p) (QPlain q)"
| "QPlain (ForAll x p) = QForAll x (QPlain p)"
| "QPlain (ThereExists x p) = QThereExists x (QPlain p)"
| "QPlain (Box a p) = QBox (QHybrid a) (QPlain p)"
| "QPlain (Diamond a p) = QDiamond (QHybrid a) (QPlain p)"
| "QHybrid (Assign x e) = QAssign x e"
| "QHybrid (AssignAny x) = QAssignAny x"
| "QHybrid (Test p) = QTest (QPlain p)"
| "QHybrid (Ode system domain) = QOde system (QPlain domain)"
| "QHybrid (Sequence a b) = QSequence (QHybrid a) (QHybrid b)"
| "QHybrid (Choice a b) = QChoice (QHybrid a) (QHybrid b)"
| "QHybrid (Loop a) = QLoop (QHybrid a)"
| "QHybrid (DualGame a) = QHybrid a"

subsection \<open>Meaning\<close>

text \<open>Programs change the functions, so these are part of the world that they run in.\<close>

datatype (plugins only:) world = World (functions_of: "name \<Rightarrow> real \<Rightarrow> real") (variables_of: state)

definition setting :: "world \<Rightarrow> name \<Rightarrow> real \<Rightarrow> world" where
  "setting w x r = World (functions_of w) ((variables_of w)(x := r))"

definition in_world :: "interpretation \<Rightarrow> world \<Rightarrow> interpretation" where
  "in_world M w = M\<lparr>function_of := \<lambda>f arguments.
    if length arguments = 1 then functions_of w f (hd arguments) else function_of M f arguments\<rparr>"

definition worth :: "interpretation \<Rightarrow> term \<Rightarrow> world \<Rightarrow> real" where
  "worth M e w = value (in_world M w) e (variables_of w)"

text \<open>\<open>is_of kind r\<close> says that \<open>r\<close> is an object of the sort.\<close>

type_synonym sorts = "name \<Rightarrow> real \<Rightarrow> bool"

text \<open>These functions get new values at all objects of the sort, at once.\<close>

definition rewritten :: "sorts \<Rightarrow> name \<Rightarrow> name set \<Rightarrow> (name \<Rightarrow> real \<Rightarrow> real) \<Rightarrow> world \<Rightarrow> world" where
  "rewritten is_of kind changed new w =
    World (\<lambda>f r. if f \<in> changed \<and> is_of kind r then new f r else functions_of w f r) (variables_of w)"

primrec at_place :: "place \<Rightarrow> real \<Rightarrow> world \<Rightarrow> real" where
  "at_place (OfObject f) r w = functions_of w f r"
| "at_place (Shared x) r w = variables_of w x"

definition variables_rest :: "name set \<Rightarrow> (real \<Rightarrow> world) \<Rightarrow> bool" where
  "variables_rest moving flow \<longleftrightarrow> (\<forall>x u. x \<notin> moving \<longrightarrow> variables_of (flow u) x = variables_of (flow 0) x)"

definition functions_rest :: "(name \<Rightarrow> real \<Rightarrow> bool) \<Rightarrow> (real \<Rightarrow> world) \<Rightarrow> bool" where
  "functions_rest moves flow \<longleftrightarrow>
    (\<forall>f r u. \<not> moves f r \<longrightarrow> functions_of (flow u) f r = functions_of (flow 0) f r)"

primrec qdl_holds :: "interpretation \<Rightarrow> sorts \<Rightarrow> qdl \<Rightarrow> world \<Rightarrow> bool"
  and qdl_run :: "interpretation \<Rightarrow> sorts \<Rightarrow> qdl_program \<Rightarrow> world \<Rightarrow> world \<Rightarrow> bool"
where
  "qdl_holds M is_of (QAtom p) w \<longleftrightarrow> holds (in_world M w) p (variables_of w)"
| "qdl_holds M is_of (QNot p) w \<longleftrightarrow> \<not> qdl_holds M is_of p w"
| "qdl_holds M is_of (QAnd p q) w \<longleftrightarrow> qdl_holds M is_of p w \<and> qdl_holds M is_of q w"
| "qdl_holds M is_of (QOr p q) w \<longleftrightarrow> qdl_holds M is_of p w \<or> qdl_holds M is_of q w"
| "qdl_holds M is_of (QImply p q) w \<longleftrightarrow> (qdl_holds M is_of p w \<longrightarrow> qdl_holds M is_of q w)"
| "qdl_holds M is_of (QEquiv p q) w \<longleftrightarrow> (qdl_holds M is_of p w \<longleftrightarrow> qdl_holds M is_of q w)"
| "qdl_holds M is_of (QForAll x p) w \<longleftrightarrow> (\<forall>r. qdl_holds M is_of p (setting w x r))"
| "qdl_holds M is_of (QThereExists x p) w \<longleftrightarrow> (\<exists>r. qdl_holds M is_of p (setting w x r))"
| "qdl_holds M is_of (QBox a p) w \<longleftrightarrow> (\<forall>w'. qdl_run M is_of a w w' \<longrightarrow> qdl_holds M is_of p w')"
| "qdl_holds M is_of (QDiamond a p) w \<longleftrightarrow> (\<exists>w'. qdl_run M is_of a w w' \<and> qdl_holds M is_of p w')"
| "qdl_holds M is_of (ForAllObjects i kind p) w \<longleftrightarrow> (\<forall>r. is_of kind r \<longrightarrow> qdl_holds M is_of p (setting w i r))"
| "qdl_holds M is_of (ExistsObject i kind p) w \<longleftrightarrow> (\<exists>r. is_of kind r \<and> qdl_holds M is_of p (setting w i r))"
| "qdl_run M is_of (QAssign x e) w w' \<longleftrightarrow> w' = setting w x (worth M e w)"
| "qdl_run M is_of (QAssignAny x) w w' \<longleftrightarrow> (\<exists>r. w' = setting w x r)"
| "qdl_run M is_of (QTest p) w w' \<longleftrightarrow> w' = w \<and> qdl_holds M is_of p w"
| "qdl_run M is_of (QOde system domain) w w' \<longleftrightarrow> (\<exists>flow duration.
    0 \<le> duration \<and> flow 0 = w \<and> flow duration = w' \<and>
    variables_rest (fst ` set system) flow \<and> functions_rest (\<lambda>_ _. False) flow \<and>
    (\<forall>t \<in> {0..duration}. qdl_holds M is_of domain (flow t) \<and> (\<forall>(x, e) \<in> set system.
      ((\<lambda>u. variables_of (flow u) x) has_real_derivative worth M e (flow t)) (at t))))"
| "qdl_run M is_of (QSequence a b) w w' \<longleftrightarrow> (\<exists>middle. qdl_run M is_of a w middle \<and> qdl_run M is_of b middle w')"
| "qdl_run M is_of (QChoice a b) w w' \<longleftrightarrow> qdl_run M is_of a w w' \<or> qdl_run M is_of b w w'"
| "qdl_run M is_of (QLoop a) w w' \<longleftrightarrow> (qdl_run M is_of a)\<^sup>*\<^sup>* w w'"
| "qdl_run M is_of (Update f n e) w w' \<longleftrightarrow> w' = World
    (\<lambda>g r. if g = f \<and> r = variables_of w n then worth M e w else functions_of w g r) (variables_of w)"
| "qdl_run M is_of (UpdateAll i kind changes) w w' \<longleftrightarrow>
    w' = rewritten is_of kind (fst ` set changes) (\<lambda>f r. worth M (the (map_of changes f)) (setting w i r)) w"
| "qdl_run M is_of (UpdateAllIf i kind f p yes no) w w' \<longleftrightarrow> w' = rewritten is_of kind {f}
    (\<lambda>_ r. worth M (if qdl_holds M is_of p (setting w i r) then yes else no) (setting w i r)) w"
| "qdl_run M is_of (EvolveAll i kind rates domain) w w' \<longleftrightarrow> (\<exists>flow duration.
    0 \<le> duration \<and> flow 0 = w \<and> flow duration = w' \<and>
    variables_rest {x. Shared x \<in> fst ` set rates} flow \<and>
    functions_rest (\<lambda>f r. OfObject f \<in> fst ` set rates \<and> is_of kind r) flow \<and>
    (\<forall>t \<in> {0..duration}. \<forall>r. is_of kind r \<longrightarrow>
      qdl_holds M is_of domain (setting (flow t) i r) \<and> (\<forall>(place, e) \<in> set rates.
        ((\<lambda>u. at_place place r (flow u)) has_real_derivative worth M e (setting (flow t) i r)) (at t))))"
| "qdl_run M is_of (WithObject n kind a) w w' \<longleftrightarrow> (\<exists>r inner.
    is_of kind r \<and> qdl_run M is_of a (setting w n r) inner \<and> w' = setting inner n (variables_of w n))"

text \<open>The sorts are any disjoint nonempty sets. Nothing assumes that a new object is left.\<close>

definition are_sorts :: "sorts \<Rightarrow> bool" where
  "are_sorts is_of \<longleftrightarrow> (\<forall>kind. \<exists>r. is_of kind r) \<and> (\<forall>kind other r. is_of kind r \<longrightarrow> is_of other r \<longrightarrow> kind = other)"

definition qdl_valid :: "qdl \<Rightarrow> bool" where
  "qdl_valid p \<longleftrightarrow> (\<forall>M is_of w. are_sorts is_of \<longrightarrow> qdl_holds M is_of p w)"

end
