% Reads a JSON list of programs from the file that $PROGRAMS names. Prints for each its theory atoms, and its answer sets
% with the theory atoms and elements that hold in them; or null if it is refused or has too many.
#script (python)
import json, os, tempfile
import clingo

def tuple_of(element):
    return ",".join(map(str, element.terms))

def text(atom, elements):
    guard = atom.guard and f"{atom.guard[0]} {atom.guard[1]}"
    return f"&{atom.term} {sorted(set(map(tuple_of, elements)))} {guard}"

def judged(program):
    control = clingo.Control(["2001", "-Wnone", "--opt-mode=ignore"], logger=lambda *_: None)
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(program)
        file.flush()
        control.load(file.name)
    control.ground([("base", [])])
    atoms = [(text(atom, []), atom.literal, [(tuple_of(e), e.condition) for e in atom.elements]) for atom in control.theory_atoms]
    listed = sorted(set(text(atom, atom.elements) for atom in control.theory_atoms))
    answers = []
    def note(model):
        holding = [f"{name} {sorted(set(terms for terms, condition in elements if all(map(model.is_true, condition))))}"
                   for name, literal, elements in atoms if literal == 0 or model.is_true(literal)]
        answers.append({"shown": " ".join(sorted(set(map(str, model.symbols(shown=True))))), "theory": sorted(set(holding))})
    control.solve(on_model=note)
    return None if len(answers) > 2000 else {"atoms": listed, "answers": sorted(answers, key=json.dumps)}

def main(_):
    results = []
    for program in json.load(open(os.environ["PROGRAMS"])):
        try:
            results.append(judged(program))
        except RuntimeError:
            results.append(None)
    print(json.dumps(results))
#end.
