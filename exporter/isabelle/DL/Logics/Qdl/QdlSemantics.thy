section \<open>The syntax and meaning of QdL\<close>

text \<open>
  A theorem of QdL is read with this theory, \<open>Semantics\<close> and \<open>Notations\<close>. Objects are numbers, and an
  object variable is a variable that holds one.
\<close>

theory QdlSemantics
  imports "../../Semantics"
begin

text \<open>Object variables, each with its sort.\<close>

type_synonym binders = "(name \<times> name) list"

datatype (plugins only: code size) qdl =
    Atom formula \<comment> \<open>a comparison, a predicate, or a truth value\<close>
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
  | Values name name qdl \<comment> \<open>a function and the sort of its values\<close>
  and qdl_program =
    QAssign name "term"
  | QAssignAny name
  | QTest qdl
  | QSequence qdl_program qdl_program
  | QChoice qdl_program qdl_program
  | QLoop qdl_program
  | Update binders "(term \<times> term) list" \<comment> \<open>places with their new values\<close>
  | UpdateIf name name "term" qdl "term" "term"
  | Evolve binders "(term \<times> term) list" qdl \<comment> \<open>places with their rates, and the domain\<close>
  | WithObject name name qdl_program

text \<open>Plain dL is part of QdL. No statement of QdL has a dual.\<close>

primrec QPlain :: "formula \<Rightarrow> qdl" and QHybrid :: "program \<Rightarrow> qdl_program" where
  "QPlain Truth = Atom Truth"
| "QPlain Falsity = Atom Falsity"
| "QPlain (Compare r a b) = Atom (Compare r a b)"
| "QPlain (Predicate p arguments) = Atom (Predicate p arguments)"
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
| "QHybrid (Ode system domain) = Evolve [] (map (\<lambda>(x, e). (Var x, e)) system) (QPlain domain)"
| "QHybrid (Sequence a b) = QSequence (QHybrid a) (QHybrid b)"
| "QHybrid (Choice a b) = QChoice (QHybrid a) (QHybrid b)"
| "QHybrid (Loop a) = QLoop (QHybrid a)"
| "QHybrid (DualGame a) = QHybrid a"

subsection \<open>Meaning\<close>

text \<open>Programs change the functions, so these are part of the world that they run in.\<close>

datatype (plugins only:) world = World (functions_of: "name \<Rightarrow> real list \<Rightarrow> real") (variables_of: state)

definition setting :: "world \<Rightarrow> name \<Rightarrow> real \<Rightarrow> world" where
  "setting w x r = World (functions_of w) ((variables_of w)(x := r))"

text \<open>\<open>w\<close>, in which the bound variables have the \<open>chosen\<close> values.\<close>

definition binding :: "binders \<Rightarrow> state \<Rightarrow> world \<Rightarrow> world" where
  "binding bound chosen w = World (functions_of w) (override_on (variables_of w) chosen (fst ` set bound))"

definition in_world :: "interpretation \<Rightarrow> world \<Rightarrow> interpretation" where
  "in_world M w = M\<lparr>function_of := functions_of w\<rparr>"

definition worth :: "interpretation \<Rightarrow> term \<Rightarrow> world \<Rightarrow> real" where
  "worth M e w = value (in_world M w) e (variables_of w)"

text \<open>\<open>is_of kind r\<close> says that \<open>r\<close> is an object of the sort.\<close>

type_synonym sorts = "name \<Rightarrow> real \<Rightarrow> bool"

definition are_objects :: "sorts \<Rightarrow> binders \<Rightarrow> state \<Rightarrow> bool" where
  "are_objects is_of bound chosen \<longleftrightarrow> (\<forall>(i, kind) \<in> set bound. is_of kind (chosen i))"

text \<open>The term \<open>place\<close> is \<open>f\<close> at these arguments.\<close>

definition is_place :: "interpretation \<Rightarrow> term \<Rightarrow> world \<Rightarrow> name \<Rightarrow> real list \<Rightarrow> bool" where
  "is_place M place w f arguments \<longleftrightarrow> (\<exists>terms. place = Apply f terms \<and> arguments = map (\<lambda>e. worth M e w) terms)"

text \<open>
  Each place takes one of the values that some objects give it, and stays if there is none. All values
  are read in the old world.
\<close>

definition rewritten :: "sorts \<Rightarrow> binders \<Rightarrow> (world \<Rightarrow> name \<Rightarrow> real list \<Rightarrow> real \<Rightarrow> bool) \<Rightarrow> world \<Rightarrow> world \<Rightarrow> bool" where
  "rewritten is_of bound gives w w' \<longleftrightarrow> variables_of w' = variables_of w \<and> (\<forall>f arguments.
    let gets = \<lambda>r. \<exists>chosen. are_objects is_of bound chosen \<and> gives (binding bound chosen w) f arguments r
    in gets (functions_of w' f arguments) \<or> functions_of w' f arguments = functions_of w f arguments \<and> (\<forall>r. \<not> gets r))"

text \<open>At time \<open>t\<close> each place has its rate, for all objects. What is no place never changes.\<close>

definition evolves_at :: "interpretation \<Rightarrow> sorts \<Rightarrow> binders \<Rightarrow> (term \<times> term) list \<Rightarrow> (real \<Rightarrow> world) \<Rightarrow> real \<Rightarrow> bool" where
  "evolves_at M is_of bound rates flow t \<longleftrightarrow>
    (\<forall>chosen. \<forall>(place, e) \<in> set rates. are_objects is_of bound chosen \<longrightarrow>
      ((\<lambda>u. worth M place (binding bound chosen (flow u))) has_real_derivative
        worth M e (binding bound chosen (flow t))) (at t)) \<and>
    (\<forall>x u. Var x \<notin> fst ` set rates \<longrightarrow> variables_of (flow u) x = variables_of (flow 0) x) \<and>
    (\<forall>f arguments u. (\<forall>chosen. \<forall>place \<in> fst ` set rates. are_objects is_of bound chosen \<longrightarrow>
        \<not> is_place M place (binding bound chosen (flow 0)) f arguments) \<longrightarrow>
      functions_of (flow u) f arguments = functions_of (flow 0) f arguments)"

primrec qdl_holds :: "interpretation \<Rightarrow> sorts \<Rightarrow> qdl \<Rightarrow> world \<Rightarrow> bool"
  and qdl_run :: "interpretation \<Rightarrow> sorts \<Rightarrow> qdl_program \<Rightarrow> world \<Rightarrow> world \<Rightarrow> bool"
where
  "qdl_holds M is_of (Atom p) w \<longleftrightarrow> holds (in_world M w) p (variables_of w)"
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
| "qdl_holds M is_of (Values f kind p) w \<longleftrightarrow>
    ((\<forall>arguments. is_of kind (functions_of w f arguments)) \<longrightarrow> qdl_holds M is_of p w)"
| "qdl_run M is_of (QAssign x e) w w' \<longleftrightarrow> w' = setting w x (worth M e w)"
| "qdl_run M is_of (QAssignAny x) w w' \<longleftrightarrow> (\<exists>r. w' = setting w x r)"
| "qdl_run M is_of (QTest p) w w' \<longleftrightarrow> w' = w \<and> qdl_holds M is_of p w"
| "qdl_run M is_of (QSequence a b) w w' \<longleftrightarrow> (\<exists>middle. qdl_run M is_of a w middle \<and> qdl_run M is_of b middle w')"
| "qdl_run M is_of (QChoice a b) w w' \<longleftrightarrow> qdl_run M is_of a w w' \<or> qdl_run M is_of b w w'"
| "qdl_run M is_of (QLoop a) w w' \<longleftrightarrow> (qdl_run M is_of a)\<^sup>*\<^sup>* w w'"
| "qdl_run M is_of (Update bound changes) w w' \<longleftrightarrow> rewritten is_of bound (\<lambda>here f arguments r.
    \<exists>(place, e) \<in> set changes. is_place M place here f arguments \<and> r = worth M e here) w w'"
| "qdl_run M is_of (UpdateIf i kind place p yes no) w w' \<longleftrightarrow> rewritten is_of [(i, kind)] (\<lambda>here f arguments r.
    is_place M place here f arguments \<and> r = worth M (if qdl_holds M is_of p here then yes else no) here) w w'"
| "qdl_run M is_of (Evolve bound rates domain) w w' \<longleftrightarrow> (\<exists>flow duration.
    0 \<le> duration \<and> flow 0 = w \<and> flow duration = w' \<and>
    (\<forall>t \<in> {0..duration}. evolves_at M is_of bound rates flow t \<and>
      (\<forall>chosen. are_objects is_of bound chosen \<longrightarrow> qdl_holds M is_of domain (binding bound chosen (flow t)))))"
| "qdl_run M is_of (WithObject n kind a) w w' \<longleftrightarrow> (\<exists>r inner.
    is_of kind r \<and> qdl_run M is_of a (setting w n r) inner \<and> w' = setting inner n (variables_of w n))"

subsection \<open>Validity\<close>

datatype (plugins only: code) part = OfTerm "term" | OfName name | OfQuantifier | OfStep qdl_program

definition pairs_parts :: "binders \<Rightarrow> (term \<times> term) list \<Rightarrow> part list" where
  "pairs_parts bound pairs = concat (map (\<lambda>(i, kind). [OfName i, OfName kind]) bound) @
    concat (map (\<lambda>(place, e). [OfTerm place, OfTerm e]) pairs)"

fun atom_parts :: "formula \<Rightarrow> part list" where
  "atom_parts (Compare r a b) = [OfTerm a, OfTerm b]"
| "atom_parts (Predicate f arguments) = OfName f # map OfTerm arguments"
| "atom_parts _ = []"

text \<open>The whole terms, the names outside them, and every program.\<close>

primrec qdl_parts :: "qdl \<Rightarrow> part list" and inner_parts :: "qdl_program \<Rightarrow> part list" where
  "qdl_parts (Atom p) = atom_parts p"
| "qdl_parts (QNot p) = qdl_parts p"
| "qdl_parts (QAnd p q) = qdl_parts p @ qdl_parts q"
| "qdl_parts (QOr p q) = qdl_parts p @ qdl_parts q"
| "qdl_parts (QImply p q) = qdl_parts p @ qdl_parts q"
| "qdl_parts (QEquiv p q) = qdl_parts p @ qdl_parts q"
| "qdl_parts (QForAll x p) = OfName x # qdl_parts p"
| "qdl_parts (QThereExists x p) = OfName x # qdl_parts p"
| "qdl_parts (QBox a p) = OfStep a # inner_parts a @ qdl_parts p"
| "qdl_parts (QDiamond a p) = OfStep a # inner_parts a @ qdl_parts p"
| "qdl_parts (ForAllObjects i kind p) = OfQuantifier # OfName i # OfName kind # qdl_parts p"
| "qdl_parts (ExistsObject i kind p) = OfQuantifier # OfName i # OfName kind # qdl_parts p"
| "qdl_parts (Values f kind p) = OfQuantifier # OfName f # OfName kind # qdl_parts p"
| "inner_parts (QAssign x e) = [OfName x, OfTerm e]"
| "inner_parts (QAssignAny x) = [OfName x]"
| "inner_parts (QTest p) = qdl_parts p"
| "inner_parts (QSequence a b) = OfStep a # OfStep b # inner_parts a @ inner_parts b"
| "inner_parts (QChoice a b) = OfStep a # OfStep b # inner_parts a @ inner_parts b"
| "inner_parts (QLoop a) = OfStep a # inner_parts a"
| "inner_parts (Update bound changes) = pairs_parts bound changes"
| "inner_parts (UpdateIf i kind place p yes no) = OfTerm no # pairs_parts [(i, kind)] [(place, yes)] @ qdl_parts p"
| "inner_parts (Evolve bound rates domain) = pairs_parts bound rates @ qdl_parts domain"
| "inner_parts (WithObject n kind a) = OfName n # OfName kind # OfStep a # inner_parts a"

text \<open>The symbols that a term applies, each with its number of arguments.\<close>

primrec applications :: "term \<Rightarrow> (name \<times> nat) list" where
  "applications (Var x) = []"
| "applications (Num n d) = []"
| "applications (Neg a) = applications a"
| "applications (Add a b) = applications a @ applications b"
| "applications (Sub a b) = applications a @ applications b"
| "applications (Mul a b) = applications a @ applications b"
| "applications (Div a b) = applications a @ applications b"
| "applications (Pow a n) = applications a"
| "applications (Root a n) = applications a"
| "applications (Abs a) = applications a"
| "applications (Min a b) = applications a @ applications b"
| "applications (Max a b) = applications a @ applications b"
| "applications (Apply f arguments) = (f, length arguments) # concat (map applications arguments)"

definition all_applications :: "part list \<Rightarrow> (name \<times> nat) list" where
  "all_applications found = concat (map (\<lambda>it. case it of OfTerm e \<Rightarrow> applications e | _ \<Rightarrow> []) found)"

definition is_existence :: "term \<Rightarrow> bool" where
  "is_existence e \<longleftrightarrow> (case e of Apply f arguments \<Rightarrow> f = ''E'' \<and> length arguments = 1 | _ \<Rightarrow> False)"

fun creates_many :: "part \<Rightarrow> bool" where
  "creates_many (OfStep (Update bound pairs)) \<longleftrightarrow> bound \<noteq> [] \<and> list_ex is_existence (map fst pairs)"
| "creates_many (OfStep (Evolve bound pairs domain)) \<longleftrightarrow> bound \<noteq> [] \<and> list_ex is_existence (map fst pairs)"
| "creates_many (OfStep (UpdateIf i kind place p yes no)) \<longleftrightarrow> is_existence place"
| "creates_many _ \<longleftrightarrow> False"

text \<open>The statement applies \<open>E\<close>, and changes it only at single objects.\<close>

definition has_reserve :: "qdl \<Rightarrow> bool" where
  "has_reserve p \<longleftrightarrow> (''E'', 1) \<in> set (all_applications (qdl_parts p)) \<and> \<not> list_ex creates_many (qdl_parts p)"

text \<open>The sorts are any disjoint nonempty sets.\<close>

definition are_sorts :: "sorts \<Rightarrow> bool" where
  "are_sorts is_of \<longleftrightarrow> (\<forall>kind. \<exists>r. is_of kind r) \<and> (\<forall>kind other r. is_of kind r \<longrightarrow> is_of other r \<longrightarrow> kind = other)"

text \<open>Each sort has infinitely many objects that do not exist yet.\<close>

definition can_create :: "sorts \<Rightarrow> world \<Rightarrow> bool" where
  "can_create is_of w \<longleftrightarrow> (\<forall>kind. infinite {r. is_of kind r \<and> functions_of w ''E'' [r] = 0})"

definition qdl_valid :: "qdl \<Rightarrow> bool" where
  "qdl_valid p \<longleftrightarrow> (\<forall>M is_of w. are_sorts is_of \<longrightarrow> (has_reserve p \<longrightarrow> can_create is_of w) \<longrightarrow> qdl_holds M is_of p w)"

end
