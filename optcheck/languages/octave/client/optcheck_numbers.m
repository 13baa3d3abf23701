function value = optcheck_numbers (text)
  % A JSON number as a scalar, a list as a column, and a list of rows as a matrix.
  rows = sum (text == "[") - 1;
  text = strrep (text, "Infinity", "Inf");
  text(text == "[" | text == "]" | text == "," | text == '"' | text == "}") = " ";
  value = sscanf (text, "%f")(:);
  if (rows > 0)
    value = reshape (value, [], rows).';
  end
end
