"""What groups="auto" means."""

from blocktau._inputs import Groups, Table, is_auto


def given_or_found(
    groups: Groups | None, table: Table, n_jobs: int | None, warn: bool = True
) -> Groups | None:
    if not is_auto(groups):
        return groups
    from blocktau.structure import find_groups  # it brings SciPy and pandas

    return list(find_groups(table.data, warn=warn, n_jobs=n_jobs).tolist())
