from cutline.engine import load_design
from cutline.engine.terminal.arguments import add_design_file
from cutline.engine.terminal.command import Command, ExitStatus
from support.sample_study.job import census_sentence


def _run(options):
    print(census_sentence(load_design(options.file)))
    return ExitStatus.DONE


COMMAND = Command("count the components", add_design_file, _run)
