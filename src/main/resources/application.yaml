lowvar:
  data-dir: lowvar-data

server:
  address: 127.0.0.1
  tomcat:
    # A held reply or an event stream keeps a thread; Waiting.MOST leaves 200 for the rest.
    threads:
      max: 1000
      min-spare: 2
    connection-timeout: 30s
    max-keep-alive-requests: -1
    # So that variables=beta[1] needs no escaping.
    relaxed-query-chars: ["[", "]"]

spring:
  application:
    name: lowvar
  main:
    banner-mode: "off"
    lazy-initialization: true
  datasource:
    url: jdbc:sqlite:${lowvar.data-dir}/lowvar.db
  flyway:
    locations: classpath:db/common,classpath:db/{vendor}
  lifecycle:
    timeout-per-shutdown-phase: 10s
  mvc:
    formcontent:
      filter:
        enabled: false
    publish-request-handled-events: false
    servlet:
      load-on-startup: 1
  servlet:
    multipart:
      resolve-lazily: true
      file-size-threshold: 256KB
      max-file-size: ${lowvar.limits.upload:1GB}
      max-request-size: ${lowvar.limits.upload:1GB}
  autoconfigure:
    exclude:
      - org.springframework.boot.autoconfigure.aop.AopAutoConfiguration
      - org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration
      - org.springframework.boot.autoconfigure.task.TaskSchedulingAutoConfiguration
      - org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration
      - org.springframework.boot.persistence.autoconfigure.PersistenceExceptionTranslationAutoConfiguration
      - org.springframework.boot.micrometer.metrics.autoconfigure.logging.logback.LogbackMetricsAutoConfiguration
      - org.springframework.boot.validation.autoconfigure.ValidationAutoConfiguration
      - org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration
      - org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration

management:
  endpoints:
    web:
      exposure:
        include: health,prometheus
  endpoint:
    health:
      probes:
        enabled: true
      group:
        readiness:
          include: readinessState,db
  health:
    diskspace:
      enabled: false
  observations:
    enable:
      spring.security: false

springdoc:
  api-docs:
    enabled: true
  swagger-ui:
    enabled: true
    disable-swagger-default-url: true
  paths-to-match: /v1/**
  default-produces-media-type: application/json
  override-with-generic-response: false
  writer-with-order-by-keys: true

logging:
  pattern:
    correlation: "%replace([job %X{job}] ){'\\[job \\] ', ''}"
  level:
    root: warn
    dev.lowvar: info
    org.springframework.boot.tomcat.TomcatWebServer: info
    org.springdoc: error
    org.springframework.transaction.support.TransactionTemplate: "off"
