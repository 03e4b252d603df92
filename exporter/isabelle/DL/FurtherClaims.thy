section \<open>From a dL obligation to its statement of PdTL, or of DAL with differential variants\<close>

theory FurtherClaims
  imports LogicClaims "Logics/DalProgress" "Logics/Pdtl"
begin

definition dal_reduces :: "hints \<Rightarrow> extended \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> bool" where
  "dal_reduces advised statement stronger obligation \<longleftrightarrow> reduce_dal advised statement stronger = obligation"

lemma dal_reduced_valid:
    "valid obligation \<Longrightarrow> dal_reduces advised statement True obligation \<Longrightarrow> extended_valid statement"
  and dal_reduced_not_valid:
    "\<not> valid obligation \<Longrightarrow> dal_reduces advised statement False obligation \<Longrightarrow> \<not> extended_valid statement"
  using reduce_dal_sound [of _ advised statement]
  unfolding dal_reduces_def encloses_def valid_def extended_valid_def by blast+

definition pdtl_reduces :: "pdtl_advice list \<Rightarrow> pdtl \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> bool" where
  "pdtl_reduces advised statement stronger obligation \<longleftrightarrow> pdtl_reduce advised statement stronger = obligation"

lemma pdtl_reduced_valid:
    "valid obligation \<Longrightarrow> pdtl_reduces advised statement True obligation \<Longrightarrow> pdtl_valid statement"
  and pdtl_reduced_not_valid:
    "\<not> valid obligation \<Longrightarrow> pdtl_reduces advised statement False obligation \<Longrightarrow> \<not> pdtl_valid statement"
  using pdtl_reduce_sound [of _ advised statement] unfolding pdtl_reduces_def valid_def pdtl_valid_def by blast+

method_setup compute_further = \<open>
  let
    val conv = Rewriting.conv \<^context>
      [\<^const_name>\<open>dal_reduces\<close>, \<^const_name>\<open>pdtl_reduces\<close>, \<^const_name>\<open>nat_of_num\<close>]
  in Scan.succeed (fn ctxt => SIMPLE_METHOD'
    (CONVERSION (HOLogic.Trueprop_conv (conv ctxt)) THEN' (resolve_tac ctxt @{thms TrueI} ORELSE'
      (fn _ => fn _ => error "The statement does not reduce to the obligation"))))
  end
\<close> "check a reduction by rewriting"

hide_const (open) Not Min Max Pow Sum All Left Right principal monotone cut
hide_fact (open) contains_def principal_def collect_def monotone_def cut_def holds_def strip

end
