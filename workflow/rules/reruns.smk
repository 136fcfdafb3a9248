# Applies to every rule of the study, and so is included last.

OUR_RULES = [declared for declared in workflow.rules if declared.module_globals is globals()]

# Nearly every script reaches the kernels through the library, or through a user's function.
for declared in OUR_RULES:
    if declared.script and not (INSTALLED or builds_kernels(declared) or downloads(declared)):
        declared.set_input(kernels=lambda wildcards: str(COMPILED_KERNELS))

rerun_by_content(OUR_RULES, WITH_CONDA, COSTS)
workflow.localrules(*COSTS.short_rules(OUR_RULES, config["local_seconds"]))
