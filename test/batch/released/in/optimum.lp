{ p(1..n) }. #maximize { X : p(X) }.
