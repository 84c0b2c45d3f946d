# Format 1 as it was released. Never change this file: every later gateway must open it.
version: 1
roles:
  ci: { mutations: [deployTemplate, teardownDeployment] }
  wallboard: &wallboard
    hide: [USER, CREDENTIAL]
  operator:
    <<: *wallboard
    mutations: all
tokens:
  - { name: jenkins, role: ci, secret: { file: jenkins.txt }, expiresAt: 2127-06-01T02:00:00+02:00 }
  - name: jenkins
    role: ci
    secret: { env: NEXT_JENKINS_TOKEN }
    expiresAt: 2128-06-01
  - { name: lobby, role: read, secret: "00000000000000001234" }
oidc:
  rolesClaim: realm_access.roles
  roles: { Asm.Deployer: ci, 007: [operator, write] }
  defaultRole: wallboard
