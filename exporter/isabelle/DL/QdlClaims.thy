section \<open>From the theorem about a dL obligation to that about its statement of QdL\<close>

theory QdlClaims
  imports Claims "Logics/Qdl"
begin

definition qdl_reduces :: "name list \<times> name list \<Rightarrow> qdl \<Rightarrow> formula \<Rightarrow> bool" where
  "qdl_reduces advised statement obligation \<longleftrightarrow> qdl_obligation advised statement = obligation"

lemma qdl_reduced_valid: "valid obligation \<Longrightarrow> qdl_reduces advised statement obligation \<Longrightarrow> qdl_valid statement"
  unfolding qdl_reduces_def by (cases advised) (blast intro: qdl_obligation_sound)

method_setup compute_projection = \<open>
  let val conv = Rewriting.conv \<^context> [\<^const_name>\<open>qdl_reduces\<close>, \<^const_name>\<open>QPlain\<close>,
    \<^const_name>\<open>QHybrid\<close>, \<^const_name>\<open>nat_of_num\<close>]
  in Scan.succeed (fn ctxt => SIMPLE_METHOD'
    (CONVERSION (HOLogic.Trueprop_conv (conv ctxt)) THEN' (resolve_tac ctxt @{thms TrueI} ORELSE'
      (fn _ => fn _ => error "The statement does not reduce to the obligation"))))
  end
\<close> "check a reduction by rewriting"

hide_const (open) Not Min Max Pow Sum All Left Right principal monotone cut
hide_fact (open) contains_def principal_def collect_def monotone_def cut_def holds_def strip

end
