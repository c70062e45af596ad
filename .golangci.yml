version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - unconvert
  settings:
    errorlint:
      errorf: false # an error's cause is sometimes quoted on purpose, so that it matches one class only
    staticcheck:
      checks: [all, -ST1000]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable:
    - gofmt
