# Makes each job above read its recipe, and the compiled kernels if its script reaches them.

add_recipes(
    [
        declared
        for declared in workflow.rules
        # A panel is pinned by its checksum, which its reader checks: no edit fetches it again.
        if declared.module_globals is globals()
        and declared.script
        and not declared.script.endswith("fetch_panel.py")
    ],
    ENVIRONMENT if WITH_CONDA else None,
)
