package dev.lowvar.service.storage;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class StorageSetup {
  /** Defaults that suit each database; {@code spring.datasource.hikari.*} overrides them. */
  @Bean
  @ConfigurationProperties("spring.datasource.hikari")
  HikariDataSource dataSource(
      DataSourceProperties properties, @Value("${lowvar.data-dir}") String folder)
      throws IOException {
    HikariDataSource source =
        properties.initializeDataSourceBuilder().type(HikariDataSource.class).build();
    source.setConnectionTimeout(3000);
    source.setValidationTimeout(1000);
    source.setMinimumIdle(2);
    if (Database.isSqlite(source)) {
      Files.createDirectories(Path.of(folder));
      source.addDataSourceProperty("journal_mode", "WAL");
      // An accepted job must outlive a power cut too.
      source.addDataSourceProperty("synchronous", "FULL");
      source.addDataSourceProperty("busy_timeout", "30000");
      source.addDataSourceProperty("journal_size_limit", String.valueOf(64 << 20));
      source.addDataSourceProperty("jdbc.get_generated_keys", "false");
    } else {
      // A frozen replica must not hold its locks for ever, nor a silent server hold our threads.
      source.setConnectionInitSql("set idle_in_transaction_session_timeout = '10s'");
      source.addDataSourceProperty("socketTimeout", "60");
      source.addDataSourceProperty("tcpKeepAlive", "true");
      // Otherwise errors quote the values, which are users' data, and they reach the log.
      source.addDataSourceProperty("logServerErrorDetail", "false");
    }
    return source;
  }
}
