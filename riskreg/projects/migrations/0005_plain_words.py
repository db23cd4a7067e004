from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0004_file_store"),
    ]

    operations = [
        migrations.AlterField(
            model_name="failuremodel",
            name="kind",
            field=models.CharField(
                choices=[
                    ("probability", "Fixed probability"),
                    ("exponential", "Exponential"),
                    ("normal", "Normal"),
                    ("lognormal", "Lognormal"),
                    ("weibull", "Weibull"),
                ],
                default="exponential",
                max_length=20,
                verbose_name="distribution",
            ),
        ),
        migrations.AlterField(
            model_name="failuremodel",
            name="location",
            field=models.FloatField(
                blank=True,
                help_text="Only for the Weibull distribution with 3 parameters.",
                null=True,
                verbose_name="location γ, h",
            ),
        ),
        migrations.AlterField(
            model_name="failuremodel",
            name="rate",
            field=models.FloatField(
                blank=True,
                help_text="For the exponential distribution, in the unit beside it.",
                null=True,
                verbose_name="failure rate",
            ),
        ),
        migrations.AlterField(
            model_name="failuremodel",
            name="shape",
            field=models.FloatField(
                blank=True,
                help_text="For the Weibull distribution.",
                null=True,
                verbose_name="shape β",
            ),
        ),
        migrations.AlterField(
            model_name="historicalfailuremodel",
            name="kind",
            field=models.CharField(
                choices=[
                    ("probability", "Fixed probability"),
                    ("exponential", "Exponential"),
                    ("normal", "Normal"),
                    ("lognormal", "Lognormal"),
                    ("weibull", "Weibull"),
                ],
                default="exponential",
                max_length=20,
                verbose_name="distribution",
            ),
        ),
        migrations.AlterField(
            model_name="historicalfailuremodel",
            name="location",
            field=models.FloatField(
                blank=True,
                help_text="Only for the Weibull distribution with 3 parameters.",
                null=True,
                verbose_name="location γ, h",
            ),
        ),
        migrations.AlterField(
            model_name="historicalfailuremodel",
            name="rate",
            field=models.FloatField(
                blank=True,
                help_text="For the exponential distribution, in the unit beside it.",
                null=True,
                verbose_name="failure rate",
            ),
        ),
        migrations.AlterField(
            model_name="historicalfailuremodel",
            name="shape",
            field=models.FloatField(
                blank=True,
                help_text="For the Weibull distribution.",
                null=True,
                verbose_name="shape β",
            ),
        ),
    ]
