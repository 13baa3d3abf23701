function optcheck_serve ()
  % Answer the grader's calls with the solver that optcheck_entry.m leads to.
  warning ("off", "all");
  crash_dumps_octave_core (false);
  settings = optcheck_settings ();
  if (! isempty (settings.first))
    addpath (settings.first{:});
  end
  if (! isempty (settings.last))
    addpath (settings.last{:}, "-end");
  end
  % A solver that draws random numbers must get the same marks every time.
  rand ("state", 0);
  randn ("state", 0);
  try
    solver = optcheck_entry ();
  catch failure
    message = regexprep (strtrim (failure.message), '\n\s*\n', "\n");
    message = regexprep (message, 'function handle = optcheck_entry[^;]*; (end, )? ?', "");
    optcheck_send ("error", "message", message, "syntax", true);
    return;
  end
  optcheck_send ("ready", "version", 1);
  while (! isempty (line = fscanf (stdin, ' %[^\n]', "C")))
    answer (solver, call_arguments (line)(settings.arguments), settings.outputs);
  end
end

function answer (solver, given, count)
  outputs = cell (1, max (1, count));
  try
    [outputs{:}] = solver (given{:});
  catch failure
    message = regexprep (__u8_validate__ (failure.message), 'optcheck_entry>| near line \d+, column \d+', "");
    stack = optcheck_frames (failure.stack);
    optcheck_send ("error", "message", ["an error: " message], "stack", stack);
    return;
  end
  optcheck_send ("return", "result", cellfun (@answer_part, outputs, "UniformOutput", false));
end

function value = answer_part (value)
  % A history in a struct may be large, and is no part of any answer.
  if (iscell (value) && isscalar (value))
    value = value{1};
  elseif (isstruct (value) && isscalar (value))
    bulky = structfun (@(field) iscell (field) || isstruct (field) || numel (field) > 1e4, value);
    value = rmfield (value, fieldnames (value)(bulky));
  end
end

function given = call_arguments (line)
  % jsondecode can be a few units in the last place out, so numbers are read apart.
  line = line(strfind (line, '"arguments":') + 12:end);
  found = regexp (line, '"(\w+)":(\{[^}]*\}|[^:}]*)(?=,"\w+":|\})', "tokens");
  given = cell (size (found));
  for i = 1:numel (found)
    [name, text] = found{i}{:};
    if (text(1) == "{")
      given{i} = handle_to (name);
    else
      given{i} = optcheck_numbers (text);
    end
  end
end

function handle = handle_to (name)
  request = ["\n" '{"optcheck":"evaluate","function":"' name '","at":['];
  handle = @(x) optcheck_evaluate (request, x);
end
