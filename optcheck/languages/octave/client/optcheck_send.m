function optcheck_send (kind, varargin)
  % One message, from its kind and its fields' names and values.
  optcheck_evaluate ();
  puts (["\n" object([{"optcheck"}, varargin(1:2:end)], [{kind}, varargin(2:2:end)]) "\n"]);
  fflush (stdout);
end

function text = json (value)
  % Octave 6 has no jsonencode. A later one would round to 15 digits, and write NaN as null.
  if (ischar (value))
    text = quoted (__u8_validate__ (value(:)'));
  elseif (isempty (value))
    text = "null";
  elseif (islogical (value) && isscalar (value))
    text = {"false", "true"}{1 + full(value)};
  elseif (isstruct (value) && isscalar (value))
    text = object (fieldnames (value), struct2cell (value));
  elseif (iscell (value))
    text = list (cellfun (@json, value, "UniformOutput", false));
  elseif (! isnumeric (value) && ! islogical (value))
    text = json (["a " class(value)]);
  elseif (any (imag (value(:))))
    text = json (num2str (value(find (imag (value), 1))));
  else
    text = optcheck_spelt (numbers (full (real (double (value(:, :))))));
  end
end

function text = quoted (text)
  codes = double (text);
  special = (codes < 32 | codes == 34 | codes == 92);
  if (any (special))
    parts = num2cell (text);
    parts(special) = num2cell (reshape (sprintf ('\\u%04x', codes(special)), 6, [])', 2);
    text = [parts{:}];
  end
  text = ['"' text '"'];
end

function text = numbers (value)
  if (isscalar (value))
    text = sprintf ("%.17g", value);
  elseif (isvector (value))
    text = ["[" sprintf("%.17g,", value)(1:end-1) "]"];
  else
    row = ["[" repmat("%.17g,", 1, columns (value))(1:end-1) "],"];
    text = ["[" sprintf(row, value.')(1:end-1) "]"];
  end
end

function text = list (items)
  text = ["[" sprintf("%s,", items{:})(1:end-1) "]"];
end

function text = object (names, values)
  text = "";
  for i = 1:numel (names)
    text = [text "," quoted(names{i}) ":" json(values{i})];
  end
  text = ["{" text(2:end) "}"];
end
