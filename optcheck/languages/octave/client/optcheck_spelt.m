function text = optcheck_spelt (text)
  % Printed numbers, with the protocol's strings for those that JSON lacks.
  text = regexprep (text, {'-?(NaN|NA)', '(-?)Inf'}, {'"NaN"', '"$1Infinity"'});
end
