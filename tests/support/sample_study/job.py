from dataclasses import dataclass

from cutline.engine.model.design import Design


def census_sentence(design):
    return f"The census found {len(design.components)} components."


@dataclass(frozen=True)
class CensusJob:
    design: Design

    def run(self, context):
        return census_sentence(self.design)
