section \<open>A damped oscillator never gains energy\<close>

text \<open>The plain corollary of an exported theorem gives a fact about real functions.\<close>

theory Energy
  imports DL_Proofs.Oscillator_Proof
begin

theorem energy_never_grows:
  fixes x v :: "real \<Rightarrow> real"
  assumes "0 \<le> w" and "0 \<le> d" and "0 \<le> T"
    and "\<And>t. t \<in> {0..T} \<Longrightarrow> (x has_real_derivative v t) (at t within {0..T})"
    and "\<And>t. t \<in> {0..T} \<Longrightarrow> (v has_real_derivative - (w\<^sup>2 * x t) - 2 * d * w * v t) (at t within {0..T})"
  shows "w\<^sup>2 * (x T)\<^sup>2 + (v T)\<^sup>2 \<le> w\<^sup>2 * (x 0)\<^sup>2 + (v 0)\<^sup>2"
  using assms statement_plain [where x = "x 0" and v = "v 0" and c = "w\<^sup>2 * (x 0)\<^sup>2 + (v 0)\<^sup>2"]
  by blast

thm_oracles energy_never_grows

end
