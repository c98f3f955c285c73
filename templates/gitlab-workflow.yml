# Add this job to .gitlab-ci.yml.
loghooks:
  image: node:24
  variables:
    GIT_DEPTH: 0 # the check reads every commit of the merge request
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
